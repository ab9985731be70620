"""The types that every stage shares. A forecaster takes a `Panel` and gives a `Forecast`."""

from shelfcast.core.calendar import Calendar
from shelfcast.core.forecast import EFFECTS, LEVELS, Forecast, Statistic
from shelfcast.core.hierarchy import Hierarchy
from shelfcast.core.panel import Features, Panel

__all__ = [
    "EFFECTS",
    "LEVELS",
    "Calendar",
    "Features",
    "Forecast",
    "Hierarchy",
    "Panel",
    "Statistic",
]
