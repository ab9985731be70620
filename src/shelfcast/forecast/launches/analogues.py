"""The spread of what a launch may do, read from a weighted set of earlier ones."""

from typing import NamedTuple, Self

import numpy as np
from scipy import stats

from shelfcast.core.arrays import Floats, Ints, carried_forward, ratio
from shelfcast.core.forecast import PROBABILITIES
from shelfcast.core.shrinkage import credibility

#: On the log scale, how much launches are taken to differ until there are some to go by.
USUAL_SPREAD = 0.6
#: That counts for as much as this many of them.
USUAL_WORTH = 3
#: The quantiles of a log-normal curve with that spread and a mean of 1.
USUAL_SHAPE = np.exp(USUAL_SPREAD * stats.norm.ppf(PROBABILITIES) - USUAL_SPREAD**2 / 2)
#: On the log scale, a value this many robust deviations above the others is a typo.
OUTLIER_DEVIATIONS = 6


class Prior(NamedTuple):
    #: [launches, ages or periods]
    mean: Floats
    #: The same with a last axis of LEVELS: each quantile over the mean.
    shape: Floats

    def take(self, launches: Ints) -> Self:
        return type(self)(self.mean[launches], self.shape[launches])


def prior_from(paths: Floats, weights: Floats, launch: Ints) -> Prior:
    """`paths` is [analogues, ages], NaN where unknown, and `weights` is [new launches, analogues].

    `launch` numbers the launch that each analogue is part of. An age that none has reached has the
    figures of the last that one has, and with no analogues the mean is 1.
    """
    paths = _without_outliers(paths)
    mean = np.full((len(weights), paths.shape[1]), np.nan)
    shape = np.tile(USUAL_SHAPE, (*mean.shape, 1))
    for age, values in enumerate(paths.T):
        known = np.flatnonzero(np.isfinite(values))
        if not len(known):
            shape[:, age] = shape[:, max(age - 1, 0)]
            continue
        known = known[np.argsort(values[known], kind="stable")]
        shares = weights[:, known] / weights[:, known].sum(1, keepdims=True)
        mean[:, age] = (shares * values[known]).sum(1)
        below = (shares.cumsum(1)[..., None] < PROBABILITIES).sum(1)
        seen = ratio(values[known][below.clip(max=len(known) - 1)], mean[:, [age]], 1)
        evidence = _launches_worth(shares, launch[known])[:, None] - 1
        trust = credibility(evidence, USUAL_WORTH)
        # On the log scale, so that a real chance of selling nothing is kept.
        shape[:, age] = seen**trust * USUAL_SHAPE ** (1 - trust)
    return Prior(np.nan_to_num(carried_forward(mean), nan=1), shape)


def _launches_worth(shares: Floats, launch: Ints) -> Floats:
    """Kish's effective sample size. A launch in many stores is still one launch."""
    _, which, outlets = np.unique(launch, return_inverse=True, return_counts=True)
    return np.asarray(np.maximum(1 / (shares**2 * outlets[which]).sum(1), 1).round(3))


def _without_outliers(paths: Floats) -> Floats:
    logged = np.log(paths[paths > 0])
    if not len(logged):
        return paths
    spread = max(stats.median_abs_deviation(logged, scale="normal"), USUAL_SPREAD)
    return np.where(paths > np.exp(np.median(logged) + OUTLIER_DEVIATIONS * spread), np.nan, paths)
