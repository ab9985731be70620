"""Finds the parts of the shape in turn, each in what the ones before have left."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from shelfcast.core import Panel
from shelfcast.core.arrays import Floats, Ints, mean_of_known
from shelfcast.forecasters.shared.shape.changes import (
    Change,
    factors_of,
    group_changes,
    groups_of,
    weekday_changes,
)
from shelfcast.forecasters.shared.shape.growth import growth_factors
from shelfcast.forecasters.shared.shape.peaks import LEAST_EFFECT, Peak, find_peaks
from shelfcast.forecasters.shared.shape.season import (
    LEAST_FACTOR,
    Season,
    find_season,
    season_of_stores,
)
from shelfcast.forecasters.shared.shape.weekdays import weekday_factors


class Shape(NamedTuple):
    weekdays: Floats
    peaks: Floats
    season: Season
    growth: Floats
    named_peaks: list[Peak]
    #: The factors of those changes, and of the weekdays on which its store is shut.
    trading: Floats | float
    changes: Sequence[Change]

    @property
    def factors(self) -> Floats:
        return self.weekdays * self.peaks * self.season.factors * self.growth * self.trading


def shape_of(history: Panel) -> Shape:
    return history.memo(_find_shape, history)


def _find_shape(history: Panel) -> Shape:
    shut_weekdays, shut_dates, changes = _shut_days(history)
    own = _own_shape(replace(history, demand=without(history.demand, shut_weekdays * shut_dates)))
    shape = own._replace(peaks=own.peaks * shut_dates, trading=own.trading * shut_weekdays)
    of_groups = list(group_changes(without(history.demand, shape.factors), history))
    return shape._replace(
        trading=shape.trading * factors_of(of_groups, history),
        changes=[*changes, *own.changes, *of_groups],
    )


def _own_shape(history: Panel) -> Shape:
    changes = list(weekday_changes(history))
    trading = factors_of(changes, history)
    demand = without(history.demand, trading)
    weekdays, peaks, named_peaks = _weekdays_and_peaks(replace(history, demand=demand))
    demand = without(demand, weekdays * peaks)
    season = _season(demand, history)
    growth = growth_factors(without(demand, season.factors), history)
    return Shape(weekdays, peaks, season, growth, named_peaks, trading, changes)


def _season(demand: Floats, history: Panel) -> Season:
    """A node that does not plainly show a season of its own may have its store's."""
    own = find_season(demand, history)
    of_store = np.where(own.is_strong[:, None], 1, season_of_stores(demand, history))
    if not (borrows := (of_store != 1).any(1)).any():
        return own
    rest = find_season(without(demand, of_store), history)
    return Season(rest.factors * of_store, own.is_strong | borrows)


def _weekdays_and_peaks(history: Panel) -> tuple[Floats, Floats, list[Peak]]:
    weekdays = weekday_factors(history)
    peaks, named = find_peaks(without(history.demand, weekdays), history)
    nodes = np.unique([peak.node for peak in named])
    if history.grain != "day" or not len(nodes):
        return weekdays, peaks, named
    # A peak on every first Tuesday has passed for a part of all Tuesdays, so both are found again.
    peaked = history.take(nodes)
    is_ordinary = np.abs(peaks[nodes, : history.periods] - 1) < LEAST_EFFECT
    weekdays[nodes] = weekday_factors(
        replace(peaked, demand=np.where(is_ordinary, peaked.demand, np.nan))
    )
    peaks[nodes], named = find_peaks(without(peaked.demand, weekdays[nodes]), peaked)
    return weekdays, peaks, [peak._replace(node=int(nodes[peak.node])) for peak in named]


def _shut_days(history: Panel) -> tuple[Floats, Floats, list[Change]]:
    """Factors for the weekdays and the dates on which each node's store is all but shut, and their changes."""
    store = dict(groups_of(history)).get("store")
    if store is None or history.grain != "day":
        ones = np.ones((len(history), len(history.dates)), np.float32)
        return ones, ones, []
    shape = _own_shape(history.totals(store))
    weekdays, dates = (
        np.where(each < LEAST_FACTOR, each, 1)[store]
        for each in (shape.weekdays * shape.trading, shape.peaks)
    )
    changes = [
        each._replace(nodes=np.flatnonzero(store == each.nodes[0]))
        for each in shape.changes
        if each.factor < LEAST_FACTOR
    ]
    return weekdays, dates, changes


def season_of_totals(history: Panel, group: Ints) -> Floats:
    """[groups, periods + horizon] factors, for nodes with too little to show their own."""
    shape = shape_of(history.totals(group))
    return shape.weekdays * shape.peaks * shape.season.factors * shape.trading


def shape_from_above(history: Panel) -> Floats:
    """[nodes, periods + horizon] factors for such nodes: the seasons and changes of their groups."""
    shut_weekdays, shut_dates, _ = _shut_days(history)
    factors = shut_weekdays * shut_dates
    # One store's closure would otherwise pass for a dip in every store's category.
    is_shut = (factors[:, : history.periods] < LEAST_FACTOR) & np.isfinite(history.demand)
    usual = mean_of_known(without(history.demand, factors))[:, None]
    as_if_open = np.where(is_shut, usual, history.demand)
    of_store = season_of_stores(as_if_open, history)
    rest = replace(history, demand=without(as_if_open, of_store))
    factors = factors * of_store * season_of_totals(rest, history.categories)[history.categories]
    changes = list(group_changes(without(history.demand, factors), history))
    return factors * factors_of(changes, history)


def without(demand: Floats, factors: Floats) -> Floats:
    """`demand` divided by the past part of `factors`."""
    past = factors[:, : demand.shape[1]]
    is_usable = past >= LEAST_FACTOR
    return np.where(is_usable, demand / np.where(is_usable, past, 1), np.nan).astype(np.float32)
