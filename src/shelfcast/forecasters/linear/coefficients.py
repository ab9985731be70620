"""Fits the coefficients in two passes. The first finds each node's noise and drift."""

import numpy as np

from shelfcast.core import Panel
from shelfcast.core.arrays import Floats, Ints
from shelfcast.core.shrinkage import shrunk_mean
from shelfcast.forecasters.linear import ridge
from shelfcast.forecasters.linear.sample import Sample, decayed_sum, weighted_mean
from shelfcast.forecasters.linear.terms import Terms

DRIFT_HALF_LIFE_WEEKS = 8
#: Not all of a slow movement is taken for drift, or none would be left for the season.
DRIFT_SHARE = 0.8
#: A node's noise is shrunk toward that of the typical node as if by this many periods.
NOISE_PRIOR_PERIODS = 3
LEAST_VARIANCE = 1e-5
#: A period that the first pass misses by more standard deviations than this counts less.
MOST_DEVIATIONS = 3


def fit_coefficients(terms: Terms, sample: Sample) -> tuple[Floats, Floats]:
    """The coefficients [nodes, terms], and the weight that each period had in the fit."""
    history, target = sample.history, sample.target
    past, groups = terms.design.first(history.periods), groupings(history, terms.spreads)

    weights = _precision(target - weighted_mean(target, sample.recency), sample)
    residuals = target - past.times(ridge.fit(past, target, weights, groups, None))
    residuals -= weighted_mean(residuals, weights)
    drift = _drift(residuals, sample)
    misses = residuals - drift
    # So a term is believed as far as its periods agree, and one year's accident does not become a holiday's effect.
    furthest = MOST_DEVIATIONS * np.sqrt(weighted_mean(misses**2, sample.recency) + LEAST_VARIANCE)
    weights = _precision(misses, sample) * (furthest / np.maximum(np.abs(misses), furthest)) ** 2
    return ridge.fit(past, target - drift, weights, groups, terms.spreads[2]), weights


def groupings(history: Panel, spreads: Floats) -> list[tuple[Ints, Floats]]:
    """The chain, then categories and products where they hold several nodes."""
    chain = (np.zeros(len(history), np.int64), spreads[0])
    category, product = history.keys.T[:2]
    shared = (key for key in (category, product) if 1 < len(np.unique(key)) < len(history))
    return [chain, *((key, spreads[1]) for key in shared)]


def _precision(residuals: Floats, sample: Sample) -> Floats:
    """Each period's weight as evidence."""
    own, count = weighted_mean(residuals**2, sample.recency), sample.recency.sum(1, keepdims=True)
    typical = np.asarray(np.median(own))
    variance = shrunk_mean(own * count, count, typical, NOISE_PRIOR_PERIODS) + LEAST_VARIANCE
    # Days of one week share their noise, so they are not seven times the evidence.
    shared_noise = np.float32(max(sample.week, 1) ** 0.5)
    return sample.recency / variance / shared_noise


def _drift(residuals: Floats, sample: Sample) -> Floats:
    """The mean of each period's neighbours on both sides, without the period itself."""

    def neighbours(values: Floats) -> Floats:
        half_life = DRIFT_HALF_LIFE_WEEKS * sample.week
        later = decayed_sum(values[:, ::-1], half_life)[:, ::-1]
        return decayed_sum(values, half_life) + later - 2 * values

    return DRIFT_SHARE * neighbours(residuals * sample.recency) / (neighbours(sample.recency) + 1)
