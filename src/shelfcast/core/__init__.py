"""The types that every stage shares. A forecaster takes a `Panel` and gives a `Forecast`."""

from shelfcast.core._calendar import Calendar
from shelfcast.core._forecast import EFFECTS, LEVELS, Forecast, Statistic
from shelfcast.core._hierarchy import Hierarchy
from shelfcast.core._panel import Features, Panel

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
