"""Conformal quantiles: a forecast's spread comes from its own earlier out-of-sample errors."""

import numpy as np
from scipy import stats

from shelfcast.forecasting.track_record import Outcomes
from shelfcast.panel import Floats, mean_of_known, ratio

LEVELS = {"p05": 0.05, "p10": 0.1, "p50": 0.5, "p90": 0.9, "p95": 0.95}
PROBABILITIES = np.array(list(LEVELS.values()))
MEDIAN = list(LEVELS).index("p50")
#: A horizon borrows its neighbours' errors until they span this many periods and cells.
FEWEST_PERIODS = 16
FEWEST_ERRORS = 200
#: With fewer errors than this in all, a t distribution replaces their quantiles.
FEWEST_FOR_QUANTILES = 60
#: A series' own errors outweigh the pooled ones once it has this many.
POOLED_WORTH = 10
MOST_SERIES = 5_000


def quantiles(median: Floats, mean: Floats, outcomes: Outcomes, folds: range) -> Floats:
    """[folds, series, horizon, LEVELS] from forecasts of [origins, series, horizon]."""
    level = np.array(
        [mean_of_known(np.abs(outcomes.recent(origin))) for origin in outcomes.origins]
    )[..., None]
    level = np.nan_to_num(level)
    # Errors grow with the forecast, though less than in proportion. A closed period has none.
    unit = np.where(mean > 0, (mean + 0.1 * level) ** 0.75 * (level + 0.1 * mean) ** 0.25, 0)
    errors = ratio(outcomes.actual - median, unit)
    volatility = np.nan_to_num(ratio(outcomes.scale, level), nan=0.3).clip(0.02, 2)
    result = np.empty((len(folds), *median.shape[1:], len(LEVELS)), np.float32)
    for index, fold in enumerate(folds):
        origin = outcomes.origins[fold]
        # Older folds had less history to learn from, and would make the intervals too wide.
        is_recent = np.array(outcomes.origins[:fold]) >= origin - max(
            outcomes.year // 2, 3 * outcomes.horizon
        )
        known = np.where(outcomes.known_by(origin)[:fold], errors[:fold], np.nan)[is_recent]
        offsets = _offsets(known, volatility[fold], outcomes.lag)
        result[index] = np.maximum(median[fold][..., None] + unit[fold][..., None] * offsets, 0)
    return result


def _offsets(errors: Floats, volatility: Floats, cycle: int) -> Floats:
    """[series, horizon, LEVELS] in units, from known errors of [folds, series, horizon]."""
    folds, _, horizon = errors.shape
    is_known = np.isfinite(errors)
    if is_known.sum() < 3:
        # Nothing to go by: assume that it misses as the naive forecast has.
        spread = 1.25 * volatility * np.arange(1, horizon + 1) ** 0.25
        return np.asarray(spread[..., None] * stats.norm.ppf(PROBABILITIES))
    sums, counts = (
        np.nansum(np.minimum(np.abs(errors), 3), 2, keepdims=True),
        is_known.sum(2, keepdims=True),
    )
    # Errors of one fold move together, so a long fold is worth less than its length.
    worth = min(1, (4 / horizon) ** 0.5)
    pooled = volatility**0.75 * sums.sum() / (counts * volatility**0.75).sum()

    def dispersion(total: Floats, count: Floats) -> Floats:
        return np.asarray((worth * total + POOLED_WORTH * pooled) / (worth * count + POOLED_WORTH))

    # Each fold is standardised without its own errors, as the coming one will be.
    standard = ratio(errors, dispersion(sums.sum(0) - sums, counts.sum(0) - counts), 0) + 0 * errors
    standard = standard[:, np.flatnonzero(is_known.any((0, 2)))]
    standard = standard[:, :: standard.shape[1] // MOST_SERIES + 1]
    by_step = np.empty((horizon, len(LEVELS)))
    for step in range(horizon):
        for reach in range(horizon):
            near = standard[..., max(step - reach, 0) : step + reach + 1]
            sample = near[np.isfinite(near)]
            if len(sample) >= FEWEST_ERRORS and folds * near.shape[2] >= FEWEST_PERIODS * cycle:
                break
        by_step[step] = _sample_quantiles(sample)
    # The forecast stays the median: errors widen the interval around it and never move it.
    by_step[:, :MEDIAN] = np.minimum(by_step[:, :MEDIAN], 0)
    by_step[:, MEDIAN:] = np.maximum(by_step[:, MEDIAN:], 0)
    by_step[:, MEDIAN] = 0
    return dispersion(sums.sum(0), counts.sum(0))[..., None] * by_step


def _sample_quantiles(sample: Floats) -> Floats:
    if len(sample) < FEWEST_FOR_QUANTILES:
        return np.asarray(np.sqrt(np.mean(sample**2)) * stats.t.ppf(PROBABILITIES, len(sample)))
    found = np.quantile(sample, PROBABILITIES, method="weibull")
    # Half of any shift in past errors is taken to recur.
    return np.asarray(found - found[MEDIAN] / 2)
