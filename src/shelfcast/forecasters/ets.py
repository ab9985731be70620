"""Damped exponential smoothing.

Every series and every candidate pair of smoothing weights is filtered at once, which is thousands
of times quicker than fitting series one by one.
"""

import numpy as np

from shelfcast.core import EFFECTS, Panel
from shelfcast.core.arrays import Floats, mean_of_known, median_of_known, ratio
from shelfcast.forecasters.entry import Entry
from shelfcast.forecasters.protocol import Forecast, Params
from shelfcast.forecasters.shared.parameters import Parameter, positive
from shelfcast.forecasters.shared.shape import shape_of, without
from shelfcast.forecasters.shared.shifts import shifts_in

LEVEL_WEIGHTS = np.array([0.015, 0.03, 0.07, 0.12, 0.2, 0.35, 0.55, 0.75, 1.0])  # of max_smoothing
TREND_WEIGHTS = (0.0, 0.1)  # of the level's weight
#: A trend has to cut the squared error by this share to be believed.
TREND_PENALTY = 0.15
CHUNK = 500

FORECASTERS = {
    "ets": Entry(
        "ets:forecast",
        {
            # At 0 there is no trend, besides the steady growth that the shape carries on.
            "damping": Parameter(0.0, (0, 0.98), (0, 1)),
            "max_smoothing": positive(0.8, 0.15, 0.95, most=1),
        },
        feature_groups=(),
        uses_level=False,
        prior_weight=0.7,
        adapts=True,
        is_standard=True,
    ),
}


def forecast(history: Panel, params: Params, explain: bool) -> Forecast:
    shape = shape_of(history)
    adjusted = without(history.demand, shape.factors)
    adjusted[~shifts_in(adjusted, history).since(history.periods)] = np.nan
    chunks = np.array_split(adjusted, len(history) // CHUNK + 1)
    smoothed = [_smooth(chunk, history, params) for chunk in chunks]
    level, median_share = (np.concatenate(parts) for parts in zip(*smoothed, strict=True))
    ahead = np.s_[:, history.periods :]
    base = level * (shape.growth * shape.trading)[ahead]
    in_season = base * shape.weekdays[ahead] * shape.season.factors[ahead]
    mean = in_season * shape.peaks[ahead]
    effects = np.zeros((*mean.shape, len(EFFECTS)), np.float32)
    effects[..., EFFECTS.index("season")] = in_season - base
    effects[..., EFFECTS.index("events")] = mean - in_season
    return Forecast(mean, mean * median_share[:, None], effects)


def damped_trend(
    demand: Floats, alpha: Floats, beta: Floats, damping: float, start: Floats
) -> tuple[Floats, Floats, Floats]:
    """One-step predictions [periods, weights, nodes], and the last level and trend."""
    level = np.tile(start, (len(alpha), 1))
    trend = np.zeros_like(level)
    predictions = np.empty((demand.shape[1], *level.shape), level.dtype)
    for period, observed in enumerate(demand.T):
        trend = damping * trend
        predictions[period] = level + trend
        error = np.where(np.isnan(observed), 0, observed - predictions[period])
        level = predictions[period] + alpha[:, None] * error
        trend = trend + beta[:, None] * error
    return predictions, level, trend


def _smooth(demand: Floats, history: Panel, params: Params) -> tuple[Floats, Floats]:
    """The forecast, and the usual ratio of sales to prediction, which turns it into a median."""
    is_early = np.isfinite(demand).cumsum(1) <= history.periods_in.quarter
    start = np.nan_to_num(mean_of_known(np.where(is_early, demand, np.nan)))
    trend_weights = TREND_WEIGHTS if params["damping"] else (0.0,)
    alpha = np.tile(LEVEL_WEIGHTS * params["max_smoothing"], len(trend_weights)).astype(np.float32)
    beta = alpha * np.repeat(trend_weights, len(LEVEL_WEIGHTS)).astype(np.float32)
    predictions, level, trend = damped_trend(demand, alpha, beta, params["damping"], start)
    steps = np.cumsum(params["damping"] ** np.arange(1, history.horizon + 1))
    ahead = level[..., None] + trend[..., None] * steps
    errors = _horizon_errors(predictions, demand, history.horizon) * (
        1 + TREND_PENALTY * (beta > 0)[:, None]
    )
    best, nodes = errors.argmin(0), np.arange(len(demand))
    shares = ratio(demand[:, -history.year :], predictions[-history.year :, best, nodes].T)
    has_record = np.isfinite(shares).sum(1) >= history.periods_in.quarter
    return np.maximum(ahead[best, nodes], 0), np.where(
        has_record, np.minimum(median_of_known(shares), 1), 1
    )


def _horizon_errors(predictions: Floats, demand: Floats, horizon: int) -> Floats:
    """Squared errors across the horizon. One step alone would favour chasing every spike."""
    periods = demand.shape[1]
    steps = range(0, min(horizon, periods), max(horizon // 4, 1))
    is_known = np.isfinite(demand.T)[:, None].astype(predictions.dtype)
    sold, errors = np.nan_to_num(demand.T)[:, None], np.zeros_like(predictions[0])
    for step in steps:
        misses = (predictions[: periods - step] - sold[step:]) * is_known[step:]
        errors += np.einsum("pwn,pwn->wn", misses, misses)
    return np.asarray(errors)
