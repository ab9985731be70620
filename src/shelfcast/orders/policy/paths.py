"""Draws the ways that demand may go, from a forecast's quantiles and how its errors persist.

Every series gets the same random numbers, so its paths depend on no other series. Where stores share
a warehouse, `View.joint_paths` deals them anew. A longer draw begins as a shorter one does.
"""

from functools import cache
from typing import NamedTuple, Self

import numpy as np
from scipy import linalg, optimize, stats

from shelfcast.core import LEVELS
from shelfcast.core.arrays import Bools, Floats, Ints, ratio
from shelfcast.core.forecast import PROBABILITIES
from shelfcast.forecast.ensemble.dispersion import SIZE_POWER
from shelfcast.forecast.ensemble.intervals import SMALL_COUNT, USUAL_PERSISTENCE
from shelfcast.orders.policy.copula import PATH_LEVELS, PATHS, ranks

#: Errors keep at least this share of their own, or their correlations could not be factored.
LEAST_PASSING = 1e-6
#: The quantiles are raised by at most this to meet the mean. The rest of it lies in rare large sales.
MOST_STRETCH = 1.1
#: An override that multiplies a forecast by more than this says little about its old spread.
MOST_OVERRIDE_RATIO = 10
P05, P20, P80, P95 = (list(LEVELS).index(name) for name in ("p05", "p20", "p80", "p95"))
#: What slow movers are rounded with, so that rounding keeps their mean: steps of the golden ratio.
DITHER = (np.arange(PATHS) * (5**0.5 - 1) / 2 % 1).astype(np.float32)


class Persistence(NamedTuple):
    """Errors that are k periods apart have the correlation `lasting + fading * memory ** k`."""

    lasting: float = USUAL_PERSISTENCE
    fading: float = 0.0
    memory: float = 0.0

    @classmethod
    def fitted_to(cls, correlations: Floats) -> Self:
        """From those seen at 0, 1, 2... periods apart. The curve smooths them, and reaches further."""
        apart = np.flatnonzero(np.isfinite(correlations))[1:]
        seen = correlations[apart]
        if len(seen) < 2:
            return cls(*seen.clip(0, 1))
        fits = []
        for memory in (0.3, 0.5, 0.7, 0.85, 0.95):
            shares, miss = optimize.nnls(
                np.stack([np.ones(len(apart)), memory**apart], axis=1), seen
            )
            lasting, fading = shares / max(shares.sum(), 1)
            fits.append((shares.sum() > 1, miss, cls(lasting, fading, memory)))
        return min(fits)[-1]

    def correlations(self, periods: int) -> Floats:
        """[periods, periods]"""
        by_distance = self.lasting + self.fading * self.memory ** np.arange(periods, dtype=float)
        by_distance[:1] = 1 + LEAST_PASSING
        return np.asarray(linalg.toeplitz(by_distance))


class Outlook(NamedTuple):
    """What is expected of some series, from the period in which an order is placed."""

    #: [series, periods]
    mean: Floats
    #: [series, periods, LEVELS]
    quantiles: Floats
    #: [series] whether it sells only whole units.
    is_whole: Bools
    persistence: Persistence
    #: Periods in a year.
    year: int

    def take(self, series: Ints) -> Self:
        return self._replace(
            mean=self.mean[series], quantiles=self.quantiles[series], is_whole=self.is_whole[series]
        )

    def window(self, start: int, length: int) -> Self:
        """Past its end it repeats its last year, or the whole of itself if it is shorter."""
        known, steps = self.mean.shape[1], np.arange(start, start + length)
        cycle = min(known, self.year)
        steps = np.where(steps < known, steps, known - cycle + (steps - known) % cycle)
        return self._replace(mean=self.mean[:, steps], quantiles=self.quantiles[:, steps])

    def moved_to(self, overrides: Floats) -> Self:
        """With a new mean wherever `overrides` is not NaN. The spread follows it."""
        is_moved = np.isfinite(overrides) & (overrides != self.mean)
        old, new = self.mean[is_moved][:, None], overrides[is_moved][:, None]
        times = ratio(new, old, np.inf)
        # Errors grow more slowly than the forecast, but shrink with it, as sales stop at zero.
        widening = np.minimum(times, np.minimum(times, MOST_OVERRIDE_RATIO) ** SIZE_POWER)
        scaled = new + (self.quantiles[is_moved] - old) * widening
        as_poisson = new + np.sqrt(new) * stats.norm.ppf(PROBABILITIES)
        quantiles = self.quantiles.copy()
        quantiles[is_moved] = np.where(times > MOST_OVERRIDE_RATIO, as_poisson, scaled).clip(0)
        return self._replace(mean=np.where(is_moved, overrides, self.mean), quantiles=quantiles)

    def ending_after(self, periods: Floats) -> Self:
        is_on_sale = np.arange(self.mean.shape[1]) < periods[:, None]
        return self._replace(
            mean=self.mean * is_on_sale, quantiles=self.quantiles * is_on_sale[..., None]
        )


def draw(outlook: Outlook) -> Floats:
    """[periods, series, PATHS] demand. In each period the paths average to the forecast."""
    series, periods = outlook.mean.shape
    knots = _knots(outlook)
    is_slow = (outlook.mean < SMALL_COUNT).astype(np.float32)
    # Path by path, so that gathering copies whole rows. Not a matrix product, whose rounding
    # depends on the number of series.
    paths = np.empty((periods, PATHS, series), np.float32)
    for period, rank in enumerate(ranks_for(outlook.persistence, periods)):
        below, _, share = (each[rank] for each in _places())
        amounts = np.diff(knots[period], axis=0)[below]
        amounts *= share[:, None]
        amounts += knots[period][below]
        whole = np.floor(amounts + 0.5 + is_slow[:, period] * (DITHER[rank, None] - 0.5))
        paths[period] = (
            whole if outlook.is_whole.all() else np.where(outlook.is_whole, whole, amounts)
        )
    return np.ascontiguousarray(paths.mT)


def _knots(outlook: Outlook) -> Floats:
    """[periods, knots, series]: the lowest path, the quantiles, and the highest path."""
    quantiles, mean = outlook.quantiles, outlook.mean
    p05, p20, p80, p95 = (quantiles[..., place] for place in (P05, P20, P80, P95))
    # The lower tail carries on as a normal one, and the upper as an exponential one.
    z_lowest, z05, z20 = stats.norm.ppf([PATH_LEVELS[0], 0.05, 0.2])
    lowest = np.maximum(p05 - (p20 - p05) * (z05 - z_lowest) / (z20 - z05), 0)
    highest = p95 + (p95 - p80) * np.log(0.05 / (1 - PATH_LEVELS[-1])) / np.log(0.2 / 0.05)
    knots = np.concatenate([lowest[..., None], quantiles, highest[..., None]], axis=-1)

    weights = _knot_weights()
    unexplained = np.maximum(mean / MOST_STRETCH - (knots * weights).sum(-1), 0)
    knots[..., -1] += unexplained / weights[-1]
    knots *= ratio(mean, (knots * weights).sum(-1), 0)[..., None]
    return np.ascontiguousarray(knots.transpose(1, 2, 0), np.float32)


@cache
def _places() -> tuple[Ints, Ints, Floats]:
    """For the paths from lowest to highest: the knots on either side, and the share of the way."""
    levels = np.array([PATH_LEVELS[0], *PROBABILITIES, PATH_LEVELS[-1]])
    numbers = np.arange(len(levels))
    in_body = np.interp(stats.norm.ppf(PATH_LEVELS), stats.norm.ppf(levels), numbers)
    in_tail = np.interp(stats.expon.ppf(PATH_LEVELS), stats.expon.ppf(levels), numbers)
    place = np.where(PROBABILITIES[-1] < PATH_LEVELS, in_tail, in_body)
    below = np.minimum(place.astype(int), len(levels) - 2)
    return below, below + 1, (place - below).astype(np.float32)


@cache
def _knot_weights() -> Floats:
    """How much each knot adds to the mean of the paths."""
    below, above, share = _places()
    weights = np.bincount(np.concatenate([below, above]), np.concatenate([1 - share, share]))
    return weights / PATHS


def ranks_for(persistence: Persistence, periods: int) -> Ints:
    return ranks(tuple(persistence.correlations(periods)[0]))
