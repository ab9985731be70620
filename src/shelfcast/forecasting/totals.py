"""Forecasts of totals, with intervals from the errors of those totals."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from shelfcast.forecasting.intervals import quantiles
from shelfcast.forecasting.track_record import Outcomes
from shelfcast.panel import Floats, Ints, sum_by, sum_of_known_by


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


def add_up_series(
    forecasts: Floats, outcomes: Outcomes, fair: Outcomes, member: Ints, folds: range
) -> Totals:
    """`member` numbers the total, from 0, that each series belongs to.

    Scores use `outcomes`. Intervals use `fair`, which has no freak values or stock-outs in it.
    """
    count = int(member.max()) + 1

    def total(values: Floats) -> Floats:
        return sum_of_known_by(values.swapaxes(0, 1).astype(float), member, count).swapaxes(0, 1)

    # An error is taken over the series that have both a forecast and an actual.
    errors = forecasts.astype(float) - outcomes.actual
    forecast, error = total(forecasts), total(errors)
    actual = total(np.where(np.isnan(errors), np.nan, outcomes.actual))
    summed = replace(outcomes, sales=total(outcomes.sales[None])[0])
    naive_error = np.broadcast_to(summed.scale, forecast.shape)
    fair_sales = np.where(np.isnan(fair.sales), outcomes.sales, fair.sales)
    fair_actual = forecast + total(fair.actual - forecasts.astype(float))
    fair_total = replace(fair, sales=total(fair_sales[None])[0], given_actual=fair_actual)
    spread = quantiles(forecast, forecast, fair_total, folds)
    return Totals(forecast[folds], actual[folds], error[folds], naive_error[folds], spread)
