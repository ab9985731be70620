"""Forecasts for series that have yet to go on sale, or have only just done so.

A series is an item (a product or category) at an outlet (a store or channel). A new item gets its
prior from earlier launches, and a new outlet from other outlets. Sales then take over.

    facts -> context -> products, openings (through analogues) -> overlay
"""

from shelfcast.forecasting.launches.context import PlanEffects
from shelfcast.forecasting.launches.facts import Facts
from shelfcast.forecasting.launches.overlay import Launches, Planned, with_launches

__all__ = ["Facts", "Launches", "PlanEffects", "Planned", "with_launches"]
