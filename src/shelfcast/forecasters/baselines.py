"""The baselines. Their median is their mean."""

from functools import partial

import numpy as np

from shelfcast.core import Panel
from shelfcast.core.arrays import Floats, carried_forward, mean_of_known
from shelfcast.forecasters.entry import Entry
from shelfcast.forecasters.protocol import Forecast, Params

_BASELINE = partial(Entry, feature_groups=(), uses_level=False, is_standard=True)
FORECASTERS = {
    "naive": _BASELINE("baselines:naive", on_slow_movers=True),
    "seasonal_naive": _BASELINE("baselines:seasonal_naive", replays_last_year=True),
    "mean": _BASELINE("baselines:mean"),
}


def naive(history: Panel, params: Params, explain: bool) -> Forecast:
    return _flat(carried_forward(history.demand)[:, -1], history.horizon)


def mean(history: Panel, params: Params, explain: bool) -> Forecast:
    return _flat(mean_of_known(history.demand), history.horizon)


def seasonal_naive(history: Panel, params: Params, explain: bool) -> Forecast:
    """The newest known value at the same point of the season; the last value if there is none."""
    season = history.periods_in.season
    values = naive(history, params, explain).mean
    for step in range(history.horizon):
        same_point = history.demand[:, (history.periods + step) % season :: season]
        if same_point.size:
            newest = carried_forward(same_point)[:, -1]
            values[:, step] = np.where(np.isnan(newest), values[:, step], newest)
    return Forecast(values, values)


def recent_mean(history: Panel) -> Floats:
    """What a failed fit falls back to: the mean of the last quarter, or else of all time."""
    recent = mean_of_known(history.demand[:, -history.periods_in.quarter :])
    return np.nan_to_num(np.where(np.isnan(recent), mean_of_known(history.demand), recent))


def _flat(levels: Floats, horizon: int) -> Forecast:
    values = np.repeat(levels[:, None], horizon, axis=1)
    return Forecast(values, values)
