"""Fits the coefficients in two passes. The first finds each node's noise and drift."""

import numpy as np

from shelfcast.core import Calendar, Panel
from shelfcast.core.arrays import Floats, Ints, ratio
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


def fit_coefficients(terms: Terms, sample: Sample) -> tuple[Floats, Floats]:
    """The coefficients [nodes, terms], and the weight that each period had in the fit."""
    history, target = sample.history, sample.target
    past, groups = terms.design.first(history.periods), groupings(history, terms.spreads)

    weights = _precision(target - weighted_mean(target, sample.recency), sample)
    pooled = target - past.times(ridge.fit(past, target, weights, groups, None))
    pooled -= weighted_mean(pooled, weights)

    # Where nodes have seasons of their own, those must not be shrunk away or taken for drift.
    waves = [index for index, name in enumerate(terms.names) if "_harmonic_" in name]
    wave_number = np.repeat(np.arange(1, len(waves) // 2 + 1), 2)
    wave_spread = (_own_season(pooled, weights, history.year) / wave_number).astype(np.float32)
    seasons = ridge.Design(past.shared[:, waves], past.own[..., :0])
    residuals = pooled - seasons.times(ridge.fit(seasons, pooled, weights, [], wave_spread))
    residuals -= weighted_mean(residuals, weights)
    node_spread = terms.spreads[2].copy()
    node_spread[waves] = np.hypot(node_spread[waves], wave_spread)

    drift = _drift(residuals, sample)
    weights = _precision(residuals - drift, sample)
    return ridge.fit(past, target - drift, weights, groups, node_spread), weights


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


def _own_season(residuals: Floats, weights: Floats, year: int) -> float:
    """The size of nodes' own yearly swings: a season agrees a year apart and not half a year apart."""
    if residuals.shape[1] < 1.25 * year:
        return 0.0
    root = np.sqrt(weights)
    scaled = residuals * root

    def covariance(lag: int) -> float:
        products, pairs = ((each[:, lag:] * each[:, :-lag]).sum() for each in (scaled, root))
        return float(ratio(products, pairs, 0))

    whole, half = covariance(year), covariance(Calendar(year).half_year)
    return float(np.sqrt(max(min(whole, (whole - half) / 2), 0)))
