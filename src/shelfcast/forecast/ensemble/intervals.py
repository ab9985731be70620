"""Conformal quantiles: a forecast's spread comes from its own earlier out-of-sample errors.

`dispersion` says how large each error is expected to be. The earlier errors, divided by that, give
the shape: how far each quantile lies from the median.
"""

from typing import NamedTuple

import numpy as np
from scipy import stats

from shelfcast.core import LEVELS
from shelfcast.core.arrays import Bools, Floats, mean_of_known, ratio
from shelfcast.core.forecast import MEDIAN, PROBABILITIES
from shelfcast.core.outcomes import Outcomes
from shelfcast.core.shrinkage import shrunk
from shelfcast.forecast.ensemble.dispersion import Dispersion, ErrorRecord, unsteadiness_of

#: The shape that errors usually have: Student's t with 5 degrees, with a mean absolute value of 1.
USUAL_SHAPE = stats.t.ppf(PROBABILITIES, 5) / 0.949
#: The errors seen outweigh what is usual once they amount to this many independent ones.
USUAL_WORTH = 12
#: Forecasts are sorted by lopsidedness into this many classes at most, of at least this many errors.
MOST_CLASSES, FEWEST_IN_CLASS = 8, 1_500
MOST_ERRORS = 60_000
#: In lopsidedness, a median a third below the mean counts for as much as e times the noise.
GAP_WEIGHT = 3
#: The correlation that errors of one forecast usually have, whatever their distance.
USUAL_PERSISTENCE = 0.25
#: Below this mean, the quantiles of a series that sells whole units are whole.
SMALL_COUNT = 5
#: A record bounds the range if it is of this many periods, and this many times their mean. A steady seller's
#: level may move further than its noise ever took it.
FEWEST_FOR_RECORD, LEAST_RECORD = 39, 1.5
#: A series that sells in fewer of its periods than this may have a mean above its p90.
SPARSE_SHARE = 0.2


class Spread(NamedTuple):
    #: [folds, series, horizon, LEVELS]
    quantiles: Floats
    #: [folds, horizon] the correlation of errors that are 0, 1, 2... periods apart.
    persistence: Floats
    #: At the last fold: how many independent errors the calibration rests on.
    evidence: float


def quantiles(median: Floats, mean: Floats, outcomes: Outcomes, folds: range) -> Floats:
    return spread_of(median, mean, outcomes, folds).quantiles


def spread_of(
    median: Floats,
    mean: Floats,
    outcomes: Outcomes,
    folds: range,
    is_whole: Bools | None = None,
    unsteadiness: Floats | None = None,
) -> Spread:
    """From forecasts of [origins, series, horizon].

    `is_whole` is [origins, series]: whether each had sold only whole units by then.
    """
    # A series that was never expected to sell has no spread, and teaches nothing about the others'.
    result = np.repeat(median[folds, ..., None], len(LEVELS), -1).astype(np.float32)
    live = np.flatnonzero(((mean > 0) | (median > 0)).any((0, 2)))
    median, mean, outcomes = median[:, live], mean[:, live], outcomes.take(live)
    seasons = unsteadiness_of(outcomes) if unsteadiness is None else unsteadiness[:, live]
    record = ErrorRecord(median, mean, outcomes, seasons[..., : outcomes.horizon])
    persistence = np.empty((len(folds), median.shape[2]))
    for place, fold in enumerate(folds):
        found = record.dispersion(fold)
        shapes = _shapes(found, median[: fold + 1], mean[: fold + 1])
        values = np.maximum(median[fold][..., None] + found.ahead[..., None] * shapes, 0)
        recent = outcomes.recent(outcomes.origins[fold])
        values = np.minimum(
            values, np.maximum(_record(recent, mean[fold], outcomes.year), median[fold])[..., None]
        )
        sells_often = mean_of_known(np.where(np.isnan(recent), np.nan, recent > 0)) >= SPARSE_SHARE
        is_regular = sells_often[:, None] | (median[fold] >= 1)
        values = np.where(is_regular[..., None], _reaching(values, mean[fold]), values)
        if is_whole is not None:
            values = np.where(
                is_whole[fold, live, None, None], with_whole_units(values, mean[fold]), values
            )
        # Adding zero turns -0.0, which a dashboard would show, into 0.0.
        result[place, live], persistence[place] = values + 0.0, _persistence(found)
    return Spread(result, persistence, found.evidence)


def _record(recent: Floats, mean: Floats, year: int) -> Floats:
    """[series, horizon] the most that it sold in the last year, raised with the forecast; infinite with less history.

    The shape is the chain's, and must not give a series whose orders are all of one size the tail of its lumpy ones.
    """
    most, level = np.fmax.reduce(recent, axis=1)[:, None], mean_of_known(recent)[:, None]
    has_record = np.isfinite(recent).sum(1, keepdims=True) >= max(0.75 * year, FEWEST_FOR_RECORD)
    return np.where(
        has_record & (most > LEAST_RECORD * level), most * ratio(mean, level, 1).clip(1), np.inf
    )


def _shapes(found: Dispersion, median: Floats, mean: Floats) -> Floats:
    """[series, horizon, LEVELS]. Each forecast learns from earlier ones as lopsided as itself."""
    cells = np.flatnonzero(np.isfinite(found.standard))
    cells = cells[:: len(cells) // MOST_ERRORS + 1]
    errors, weights = found.standard.ravel()[cells], found.weights.ravel()[cells]
    seen = _lopsidedness(
        found.past.ravel()[cells], median[:-1].ravel()[cells], mean[:-1].ravel()[cells]
    )
    count = int(np.clip(len(cells) // FEWEST_IN_CLASS, 1, MOST_CLASSES))
    classes = np.array_split(np.argsort(seen, kind="stable"), count)
    shapes = np.array([_shape(errors[each], weights[each], found.evidence) for each in classes])
    if count == 1:
        return np.broadcast_to(shapes[0], (*found.ahead.shape, len(LEVELS)))
    centres = [np.median(seen[each]) for each in classes]
    wanted = _lopsidedness(found.ahead, median[-1], mean[-1])
    return np.stack([np.interp(wanted, centres, level) for level in shapes.T], axis=-1)


def _lopsidedness(dispersion: Floats, median: Floats, mean: Floats) -> Floats:
    """Sales stop at zero, so noise skews them; and so says a mean that lies above the median."""
    noisiness, gap = ratio(dispersion, mean, 0), ratio(mean - median, mean, 0)
    return np.asarray(np.log(noisiness + 1e-6) + GAP_WEIGHT * gap)


def _shape(errors: Floats, weights: Floats, evidence: float) -> Floats:
    """Centred on the median: errors widen the interval around a forecast, and never move it."""
    if not len(errors):
        return np.asarray(USUAL_SHAPE)
    seen = np.quantile(errors, PROBABILITIES, weights=weights, method="inverted_cdf")
    return shrunk(seen - seen[MEDIAN], USUAL_SHAPE, evidence, USUAL_WORTH)


def _reaching(values: Floats, mean: Floats) -> Floats:
    """Stretches one side of the quantiles, if need be, until the 80% interval holds the mean."""
    median = values[..., [MEDIAN]]
    gap = mean[..., None] - median
    reach = stats.norm.ppf(PROBABILITIES) / stats.norm.ppf(0.9)
    # A hair more, so that rounding cannot leave the mean outside.
    least = median + np.abs(gap) * reach * 1.001
    raised, lowered = np.maximum(values, least), np.minimum(values, least).clip(0)
    return np.where(
        (gap > 0) & (reach > 0), raised, np.where((gap < 0) & (reach < 0), lowered, values)
    )


def with_whole_units(quantiles: Floats, mean: Floats) -> Floats:
    """Small counts are rounded, but no end of the 80% interval is rounded past the mean."""
    # To four places, so that a steady 2 is not taken for a little over 2.
    mean, rounded = mean.round(4)[..., None], quantiles.round()
    must_reach_up = (PROBABILITIES >= 0.9) & (quantiles >= mean)
    must_reach_down = (PROBABILITIES <= 0.1) & (quantiles <= mean)
    whole = rounded.clip(
        np.where(must_reach_up, np.ceil(mean), 0), np.where(must_reach_down, np.floor(mean), np.inf)
    )
    return np.where(mean < SMALL_COUNT, whole, quantiles)


def _persistence(found: Dispersion) -> Floats:
    """The correlation between the errors of one forecast by their distance; NaN if none are known."""
    # Clipped, so that one wild error does not decide it.
    errors, weights = np.nan_to_num(found.standard).clip(-3, 3), found.weights
    correlations = np.ones(found.ahead.shape[1])
    for apart in range(1, len(correlations)):
        near, far = errors[..., :-apart], errors[..., apart:]
        both = np.minimum(weights[..., :-apart], weights[..., apart:])
        squares = np.sqrt((both * near**2).sum() * (both * far**2).sum())
        seen = ratio((both * near * far).sum(), squares)
        correlations[apart] = shrunk(seen, USUAL_PERSISTENCE, found.evidence, USUAL_WORTH)
    return correlations.clip(0, 1)
