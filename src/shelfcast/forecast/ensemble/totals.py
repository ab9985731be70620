"""Forecasts of totals, with intervals from the errors of those totals."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from shelfcast.core.arrays import Floats, Ints, sum_by, sum_of_known_by
from shelfcast.core.outcomes import Outcomes
from shelfcast.forecast.ensemble.intervals import quantiles


class Totals(NamedTuple):
    """Arrays of [folds, members, horizon]."""

    forecast: Floats
    actual: Floats
    error: Floats
    naive_error: Floats
    #: With a last axis of LEVELS.
    quantiles: Floats


def widened(totals: Totals, unsold: Floats, member: Ints, launch: Ints) -> Floats:
    """The last fold's quantiles, with the doubt about series that have not sold, which no backtest holds.

    `unsold` is [series, horizon, LEVELS] their quantiles less their means. The series of one `launch`
    err together, and different launches apart.
    """
    groups, group = np.unique(np.stack([member, launch], axis=1), axis=0, return_inverse=True)
    together = sum_by(unsold, group.ravel(), len(groups))
    mean = totals.forecast[-1][..., None]
    sold = np.nan_to_num(totals.quantiles[-1] - mean)
    squares = sold * np.abs(sold) + sum_by(together * np.abs(together), groups[:, 0], len(mean))
    return np.sort(mean + np.sign(squares) * np.sqrt(np.abs(squares))).clip(0)


class Sums(NamedTuple):
    """What totals are made from, NaN where nothing is known. Those of different partitions add up."""

    #: [members, origins, horizon]
    forecast: Floats
    error: Floats
    actual: Floats
    fair_error: Floats
    #: [members, periods]
    sales: Floats
    fair_sales: Floats

    def plus(self, other: "Sums") -> "Sums":
        pairs = zip(self, other, strict=True)
        return Sums._make(
            np.where(np.isnan(b), a, np.where(np.isnan(a), b, a + b)) for a, b in pairs
        )

    def take(self, members: Ints) -> "Sums":
        return Sums._make(each[members] for each in self)

    def placed(self, places: Ints, count: int) -> "Sums":
        """At these places among `count` members."""
        placed = Sums._make(np.full((count, *each.shape[1:]), np.nan) for each in self)
        for whole, own in zip(placed, self, strict=True):
            whole[places] = own
        return placed


def sums_of(
    forecasts: Floats, outcomes: Outcomes, unconstrained: Outcomes, member: Ints, count: int
) -> Sums:
    """`member` numbers the total, from 0, that each series belongs to."""
    forecasts = forecasts.astype(float)
    # An error is taken over the series that have both a forecast and an actual.
    errors = forecasts - outcomes.actual
    actual = np.where(np.isnan(errors), np.nan, outcomes.actual)
    by_origin = (forecasts, errors, actual, forecasts - unconstrained.actual)
    by_period = (
        outcomes.sales,
        np.where(np.isnan(unconstrained.sales), outcomes.sales, unconstrained.sales),
    )
    by_series = (*(each.swapaxes(0, 1) for each in by_origin), *by_period)
    return Sums._make(sum_of_known_by(each.astype(float), member, count) for each in by_series)


def totals_of(sums: Sums, like: Outcomes, folds: range) -> Totals:
    """Scores use real sales. Intervals use fair ones, which have no outliers or stock-outs."""
    forecast, error, actual, fair_error = (each.swapaxes(0, 1) for each in sums[:4])
    naive_error = np.broadcast_to(replace(like, sales=sums.sales).scale, forecast.shape)
    unconstrained = replace(like, sales=sums.fair_sales, given_actual=forecast - fair_error)
    spread = quantiles(forecast, forecast, unconstrained, folds)
    return Totals(forecast[folds], actual[folds], error[folds], naive_error[folds], spread)
