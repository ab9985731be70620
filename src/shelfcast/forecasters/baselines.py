"""The yardsticks. Their median is their mean."""

import numpy as np

from shelfcast.arrays import Floats, carried_forward, mean_of_known
from shelfcast.forecasters.protocol import Forecast, Params
from shelfcast.panel import SEASON_LENGTH, Panel


def naive(history: Panel, params: Params, explain: bool) -> Forecast:
    return _flat(carried_forward(history.demand)[:, -1], history.horizon)


def mean(history: Panel, params: Params, explain: bool) -> Forecast:
    return _flat(mean_of_known(history.demand), history.horizon)


def seasonal_naive(history: Panel, params: Params, explain: bool) -> Forecast:
    """The newest known value at the same point of the season; the last value if there is none."""
    season = SEASON_LENGTH[history.grain]
    values = naive(history, params, explain).mean
    for step in range(history.horizon):
        same_point = history.demand[:, (history.periods + step) % season :: season]
        if same_point.size:
            newest = carried_forward(same_point)[:, -1]
            values[:, step] = np.where(np.isnan(newest), values[:, step], newest)
    return Forecast(values, values)


def recent_mean(history: Panel) -> Floats:
    """What a failed fit falls back to: the mean of the last quarter, or else of all time."""
    recent = mean_of_known(history.demand[:, -max(history.year // 4, 3) :])
    return np.nan_to_num(np.where(np.isnan(recent), mean_of_known(history.demand), recent))


def _flat(levels: Floats, horizon: int) -> Forecast:
    values = np.repeat(levels[:, None], horizon, axis=1)
    return Forecast(values, values)
