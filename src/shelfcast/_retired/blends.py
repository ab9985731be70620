"""The ensemble's weights as 446fbad set them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from shelfcast.arrays import Bools, Floats, Ints
from shelfcast.combining._weights import _greedy_mix
from shelfcast.core._outcomes import Outcomes
from shelfcast.core._panel import is_intermittent
from shelfcast.core._shrinkage import shrunk

MOST_CELLS, FEWEST_CELLS = 40_000, 100
#: The prior counts for as much as this many periods of errors on many series.
PRIOR_PERIODS = 30
#: A member's prior weight falls with its loss over the best one's, to this power.
PRIOR_SHARPNESS = 6
LARGEST_SCALED_ERROR = 15
#: The mean is added up, so it is judged in units. The median is judged alike for every series.
SIZE_POWER = (2, 0)


class Blend(NamedTuple):
    """The weights, one for each member, that a segment of the series got at an origin."""

    fold: int
    segment: str
    series: Ints
    for_mean: Floats
    for_median: Floats


def blends(means: Floats, medians: Floats, priors: Floats, outcomes: Outcomes) -> Iterator[Blend]:
    """Forecasts are [members, origins, series, horizon], NaN where a member has none."""
    errors = [outcomes.scaled_errors(forecasts) for forecasts in (means, medians)]
    for fold, origin in enumerate(outcomes.origins):
        # Older folds count less, and so do those that had much less history to learn from.
        past = np.array(outcomes.origins) + 1
        relevance = (
            0.5 ** ((origin + 1 - past) / outcomes.year) * np.minimum(past / (origin + 1), 1) ** 2
        )
        for segment, series, members in _segments(means[:, fold, :, 0], outcomes.recent(origin)):
            usable = outcomes.known_by(origin) & np.isfinite(errors[0][members]).all(0)
            cells = np.nonzero(usable & np.isin(np.arange(means.shape[2]), series)[:, None])
            if len(cells[0]) < FEWEST_CELLS:
                cells = np.nonzero(usable)
            periods = np.unique(outcomes.periods[cells[0], cells[2]]).size / outcomes.lag
            evidence = periods * min(len(cells[0]) / max(periods, 1) / 20, 1) ** 0.5
            if len(cells[0]) > MOST_CELLS:
                chosen = np.random.default_rng(0).choice(len(cells[0]), MOST_CELLS, replace=False)
                cells = tuple(axis[chosen] for axis in cells)
            weights = np.zeros((2, len(means)))
            size = outcomes.scale[cells[0], cells[1], 0]
            for index, power in enumerate((2, 1)):
                sample = errors[index][:, cells[0], cells[1], cells[2]][members]
                weights[index, members] = _weights(
                    sample,
                    relevance[cells[0]] * size ** SIZE_POWER[index],
                    priors[members],
                    power,
                    evidence,
                )
            yield Blend(fold, segment, series, *weights)


def combine(forecasts: Floats, weights: Floats) -> Floats:
    """The weighted sum over the first axis. Members without weight may be NaN."""
    return np.tensordot(weights[weights > 0], forecasts[weights > 0], 1)


def _segments(first_step: Floats, recent: Floats) -> Iterator[tuple[str, Ints, Bools]]:
    """Series are weighted together if they are alike in lumpiness and the same members ran."""
    ran = np.isfinite(first_step)
    is_lumpy = is_intermittent(recent)
    codes = 2 ** np.arange(1, len(ran) + 1) @ ran + is_lumpy
    for code in np.unique(codes[ran.any(0)]):
        series = np.flatnonzero(codes == code)
        members = ran[:, series[0]]
        name = "intermittent" if is_lumpy[series[0]] else "regular"
        yield name + ("" if members.all() else f", {members.sum()} members"), series, members


def _weights(
    errors: Floats, relevance: Floats, prior: Floats, power: int, evidence: float
) -> Floats:
    """Greedy selection with replacement, shrunk toward a prior that the losses have tilted."""
    prior = prior + 0.01
    if not errors.size:
        return np.asarray(prior / prior.sum())
    errors = errors.clip(-LARGEST_SCALED_ERROR, LARGEST_SCALED_ERROR)
    relevance = (relevance / relevance.sum()).astype(np.float32)
    losses = (np.abs(errors) ** power @ relevance) ** (1 / power) + 1e-6
    prior = prior * (losses.min() / losses) ** PRIOR_SHARPNESS
    return shrunk(
        _greedy_mix(errors, relevance, power), prior / prior.sum(), evidence, PRIOR_PERIODS
    )
