"""The stage that brings the sparse series into line with forecasts of their totals.

Each of them shows too little of a season or a trend to be forecast with one, so their sum has none.
A total is forecast directly, and its series move toward it in proportion (top-down, by forecast
proportions), as far as that would have paid at the earlier origins. Totals stay plain sums.
"""

from typing import NamedTuple

import numpy as np

from shelfcast.core import Forecast, Panel
from shelfcast.core.arrays import Bools, Floats, Ints, mean_of_known, ratio, sum_by
from shelfcast.core.outcomes import Outcomes
from shelfcast.core.panel import Memo, is_intermittent
from shelfcast.core.shrinkage import credibility
from shelfcast.core.training import TrainingSet
from shelfcast.forecast.backtest.subseries import demand_of_newcomers
from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.forecasters.shared.shape.changes import groups_of

#: It needs no features, and finds a total's own season, steps and growth.
DIRECT = CATALOGUE["ets"]
#: A total of fewer series shows little more than they do.
FEWEST_SERIES = 10
#: A total that is further from its sum than this factor is led by a few series, which must not move the rest.
MOST_GAP = 1.5
#: No total counts as having sold more than this many times its forecast over it.
MOST_MISS = 3
#: The weight that a direct forecast might deserve. One that is seen must stand out from its noise by as much.
USUAL_WEIGHT = 0.5


class Totals(NamedTuple):
    """Of one grouping, at one origin."""

    #: [members] the series that are in a total, and the total that each is in.
    series: Ints
    total: Ints
    #: [totals, horizon]
    direct: Floats

    def sums(self, values: Floats) -> Floats:
        """From [all series, horizon]."""
        return sum_by(values[self.series], self.total, len(self.direct))


def reconcile(
    forecasts: list[Forecast], data: TrainingSet, outcomes: Outcomes, memo: Memo
) -> list[Forecast]:
    near = data.with_panel(horizon=outcomes.horizon)
    groupings = [*(each for _, each in groups_of(data.panel)), np.zeros(data.series_count, int)]
    by_origin = [
        _totals(near, origin, groupings, each, memo)
        for origin, each in zip(outcomes.origins, forecasts, strict=True)
    ]
    for of_grouping in zip(*by_origin, strict=True):
        forecasts = toward_totals(forecasts, list(of_grouping), outcomes)
    return forecasts


def toward_totals(
    forecasts: list[Forecast], by_origin: list[Totals], outcomes: Outcomes
) -> list[Forecast]:
    record, moved = _Record(outcomes), []
    for fold, (forecast, totals) in enumerate(zip(forecasts, by_origin, strict=True)):
        mean = forecast.mean[:, : outcomes.horizon]
        gaps = ratio(totals.direct, totals.sums(mean), 1).clip(1 / MOST_GAP, MOST_GAP) - 1
        moved.append(scaled(forecast, totals, 1 + record.weight(fold) * gaps))
        record.add(fold, totals, mean, gaps)
    return moved


def scaled(forecast: Forecast, totals: Totals, factors: Floats) -> Forecast:
    """`factors` is [totals, horizon]. Their mean goes on past the horizon."""
    if (factors == 1).all():
        return forecast
    horizon, own = factors.shape[1], forecast.take(totals.series)
    further = np.repeat(factors.mean(1, keepdims=True), forecast.steps - horizon, axis=1)
    by_step = np.hstack([factors, further])[totals.total]
    effects = None if own.effects is None else own.effects * by_step[:, :horizon, None]
    return forecast.updated(
        totals.series, Forecast(own.mean * by_step, own.median * by_step, effects)
    )


def _totals(
    data: TrainingSet, origin: int, groupings: list[Ints], forecast: Forecast, memo: Memo
) -> list[Totals]:
    """For each grouping."""
    history = data.history(origin)
    is_sparse = (
        is_intermittent(history.demand[:, -history.year :]) | data.series.is_slow_mover[:, origin]
    )
    is_member = is_sparse & history.has_sold & np.isfinite(forecast.mean[:, 0])
    opening = data.series.opening(origin, history.horizon)

    def totals_of(group: Ints) -> Totals:
        series = _in_large_groups(is_member, group)
        total = np.unique(group[series], return_inverse=True)[1]
        if not len(series):
            return Totals(series, total, np.empty((0, history.horizon), np.float32))
        return Totals(series, total, _direct(history.take(series), total, opening[series], memo))

    return list(map(totals_of, groupings))


def _in_large_groups(is_member: Bools, group: Ints) -> Ints:
    return np.flatnonzero(is_member & (np.bincount(group, is_member)[group] >= FEWEST_SERIES))


def _direct(history: Panel, total: Ints, opening: Floats, memo: Memo) -> Floats:
    """[totals, horizon] what the series that have already sold will sell."""
    demand, count = history.demand, total.max() + 1
    # A series that was not on sale counts at its usual rate, so that it makes no dip in the total.
    usual = np.nan_to_num(mean_of_known(demand[:, -history.year :]))[:, None]
    has_begun = np.logical_or.accumulate(demand > 0, axis=1)
    as_if_open = history.totals(total, np.where(np.isnan(demand) & has_begun, usual, demand))

    mean = memo(_direct_mean, as_if_open)
    newcomers = demand_of_newcomers(demand, total, count, history)
    open_share = ratio(sum_by(usual * opening, total, count), sum_by(usual, total, count), 0)
    return np.asarray(np.maximum(mean - newcomers, 0) * open_share)


def _direct_mean(totals: Panel) -> Floats:
    return DIRECT.forecast(DIRECT.defaults, totals, explain=False).mean


class _Record:
    """A regression of what the sums missed by on how far the direct forecasts were from them."""

    def __init__(self, outcomes: Outcomes) -> None:
        self._outcomes = outcomes
        #: [origins, horizon] each over all totals: gap times miss, and gap squared.
        self._products, self._squares = np.zeros((2, *outcomes.periods.shape))

    def add(self, fold: int, totals: Totals, mean: Floats, gaps: Floats) -> None:
        actual = self._outcomes.actual[fold]
        expected, sold = (
            totals.sums(np.where(np.isnan(actual), 0, each)) for each in (mean, actual)
        )
        # Weighted by size, as the variance of a count grows with it.
        misses = (ratio(sold, expected, 1) - 1).clip(max=MOST_MISS)
        self._products[fold] = (expected * gaps * misses).sum(0)
        self._squares[fold] = (expected * gaps**2).sum(0)

    def weight(self, fold: int) -> float:
        """All totals share a period's luck, so the evidence is in how far the periods agree."""
        is_known = self._outcomes.known_by(self._outcomes.origins[fold])[:, 0] & (self._squares > 0)
        products, squares = self._products[is_known], self._squares[is_known]
        weeks = len(squares) / self._outcomes.lag
        if weeks <= 2:
            return 0.0
        seen = products.sum() / squares.sum()
        doubt = (
            ((products - seen * squares) ** 2).sum()
            / squares.sum() ** 2
            * len(squares)
            / (weeks - 2)
        )
        return float(np.clip(seen * credibility(USUAL_WEIGHT**2, doubt), 0, 1))
