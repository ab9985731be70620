"""A series that is made of sub-series, some of which are leaving and some still to come."""

import numpy as np

from shelfcast.core import Forecast, Panel
from shelfcast.core.arrays import Floats, Ints, mean_of_known, median_of_known, ratio, sum_by
from shelfcast.core.training import TrainingSet
from shelfcast.forecast.backtest.folds import Fold


def sales_of_series(demand: Forecast, fold: Fold) -> Forecast:
    """From each node's demand if it were fully open, to what each series will sell."""
    data, origin = fold.data, fold.origin
    sales = demand.times(data.nodes.exposure(origin, demand.steps))
    if data.subseries is None:
        return sales
    if data.nodes is data.series:
        return sales.times(range_factors(data, origin))
    series, count, exposure = data.series_of_node, data.series_count, fold.exposure()
    centres = add_up(np.stack([sales.mean, sales.median], axis=-1), series, count)
    centres += (newcomers(data, origin) * exposure)[..., None]
    effects = None if sales.effects is None else sum_by(sales.effects, series, count)
    return Forecast(centres[..., 0], centres[..., 1], effects).times(exposure > 0)


def add_up(subseries: Floats, series: Ints, count: int) -> Floats:
    """The last axis starts with the mean and the median.

    Means add. Medians do not: a sum is less skewed than its sub-series.
    """
    totals = sum_by(subseries, series, count)
    mean, gap = subseries[..., 0], subseries[..., 0] - subseries[..., 1]
    # For independent sub-series, the sum's gap is the mean of theirs, weighted by variance. Parts
    # that move together would keep the whole of it; real ones lie between.
    independent = ratio(sum_by(gap * mean**2, series, count), sum_by(mean**2, series, count), 0)
    totals[..., 1] = (totals[..., 1] + totals[..., 0] - independent) / 2
    return totals


def newcomers(data: TrainingSet, origin: int) -> Floats:
    """[series, horizon] demand from sub-series that have not sold by `origin`."""
    assert data.subseries is not None
    demand = data.subseries.demand[:, : origin + 1]
    return demand_of_newcomers(demand, data.subseries.series, data.series_count, data.panel)


def demand_of_newcomers(demand: Floats, series: Ints, count: int, panel: Panel) -> Floats:
    """[count, horizon] the same from the sub-series' `demand` so far, and the `series` of each.

    It is what such sub-series sold, that far ahead of the origins of the last year. The median is
    taken, so that a range that is always being renewed counts and a single launch does not.
    """
    horizon, year, origin = panel.horizon, panel.year, demand.shape[1] - 1
    sold = demand > 0
    first_sale = np.where(sold.any(1), sold.argmax(1), origin + 1)
    series_start = np.full(count, origin + 1)
    np.minimum.at(series_start, series, first_sale)

    periods = np.arange(max(origin + 1 - year, 0), origin + 1)
    is_recent = (first_sale > periods[0] - horizon) & (first_sale <= origin)
    age = periods - first_sale[is_recent, None]
    sales = np.nan_to_num(demand[is_recent][:, periods])
    expected = np.zeros((count, horizon), np.float32)
    for step in range(1, horizon + 1):
        from_new = sum_by(sales * (age < step), series[is_recent], count)
        was_trading = periods - step >= series_start[:, None]
        expected[:, step - 1] = np.nan_to_num(
            median_of_known(np.where(was_trading, from_new, np.nan))
        )
    return expected


def range_factors(data: TrainingSet, origin: int) -> Floats:
    """[series, horizon] how much of its recent range each series is planned to have.

    It is for forecasters that see only the series. Newcomers make up for sub-series that leave.
    """
    assert data.subseries is not None
    subseries, horizon, periods_in = data.subseries, data.panel.horizon, data.panel.periods_in
    recent = slice(max(origin + 1 - periods_in.window("month"), 0), origin + 1)

    def range_in(opening: Floats, of_series: Floats) -> Floats:
        return ratio(
            sum_by(rate[:, None] * opening, subseries.series, data.series_count), of_series
        )

    rate = np.nan_to_num(
        mean_of_known(subseries.demand[:, max(recent.stop - periods_in.quarter, 0) : recent.stop])
    )
    lately = (
        np.nan_to_num(each.open_share[:, recent]) for each in (subseries.trading, data.series)
    )
    usual = mean_of_known(range_in(*lately))[:, None]
    ahead = slice(origin + 1, origin + 1 + horizon)
    planned = (
        np.nan_to_num(each.open_share[:, ahead]) for each in (subseries.trading, data.series)
    )
    kept = np.nan_to_num(ratio(range_in(*planned), usual), nan=1)
    refilled = np.minimum(kept + ratio(newcomers(data, origin), usual, 0), 1)
    return np.maximum(kept, refilled).astype(np.float32)
