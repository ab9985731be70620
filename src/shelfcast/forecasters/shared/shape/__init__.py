"""The plain shape of each node's demand: weekdays, peaks, season and growth.

Each is a factor of [nodes, periods + horizon], which stays at 1 unless the node's own history
shows otherwise. A forecaster divides demand by them, fits what is left, and multiplies back.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from shelfcast.arrays import Floats, Ints, sum_of_known_by
from shelfcast.core import Panel
from shelfcast.forecasters.shared.shape.growth import growth_factors
from shelfcast.forecasters.shared.shape.peaks import Peak, find_peaks
from shelfcast.forecasters.shared.shape.season import Season, find_season
from shelfcast.forecasters.shared.shape.weekdays import weekday_factors

#: Below this factor a period is out of season, and says nothing about the level.
LEAST_FACTOR = 0.15


class Shape(NamedTuple):
    weekdays: Floats
    peaks: Floats
    season: Season
    growth: Floats
    named_peaks: list[Peak]

    @property
    def factors(self) -> Floats:
        return self.weekdays * self.peaks * self.season.factors * self.growth


def shape_of(history: Panel) -> Shape:
    return history.memo(_find_shape, history)


def _find_shape(history: Panel) -> Shape:
    weekdays = weekday_factors(history)
    demand = without(history.demand, weekdays)
    peaks, named_peaks = find_peaks(demand, history)
    demand = without(demand, peaks)
    season = find_season(demand, history)
    growth = growth_factors(without(demand, season.factors), history)
    return Shape(weekdays, peaks, season, growth, named_peaks)


def season_of_totals(history: Panel, group: Ints) -> Floats:
    """[groups, periods + horizon] factors, for nodes with too little to show their own."""
    count = group.max() + 1
    totals = replace(
        history.take(np.zeros(count, int)),
        demand=sum_of_known_by(history.demand, group, count).astype(np.float32),
        keys=np.zeros((count, 3), int),
        is_planned=None,
    )
    shape = shape_of(totals)
    return shape.weekdays * shape.peaks * shape.season.factors


def without(demand: Floats, factors: Floats) -> Floats:
    """`demand` divided by the past part of `factors`."""
    past = factors[:, : demand.shape[1]]
    is_usable = past >= LEAST_FACTOR
    return np.where(is_usable, demand / np.where(is_usable, past, 1), np.nan).astype(np.float32)
