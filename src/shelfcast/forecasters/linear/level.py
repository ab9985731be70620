"""What the regression leaves: the level that a node is running at, and what signals say of it."""

from typing import NamedTuple

import numpy as np

from shelfcast.core.arrays import Floats, median_of_known
from shelfcast.core.shrinkage import shrunk_mean
from shelfcast.forecasters.linear import ridge
from shelfcast.forecasters.linear.coefficients import groupings
from shelfcast.forecasters.linear.sample import Sample, decayed_sum, weighted_mean
from shelfcast.forecasters.linear.terms import standardised
from shelfcast.forecasters.shared.shifts import find_shifts

#: The level is a mix of recent residuals: half-lives in weeks, and their weights.
LEVEL_MIX = {2: 0.25, 6: 0.5, 20: 0.25}
#: No residual moves it as if it were further off than this many standard deviations.
LEVEL_DEVIATIONS = 2.0
#: The usual level counts for this many periods, which matters only after a gap.
USUAL_LEVEL_PERIODS = 0.5
#: As in `terms.SPREADS`.
SIGNAL_SPREADS = (0.1, 0.05, 0.03)


class Level(NamedTuple):
    #: [nodes, periods] the residuals, less any lasting shift.
    residuals: Floats
    #: [nodes, periods] the level of those, after each period.
    followed: Floats
    #: [nodes, periods] the real residual that was expected for each period, one step before.
    expected: Floats
    #: [nodes, horizon]
    ahead: Floats


def find_level(residuals: Floats, sample: Sample) -> Level:
    history, known = sample.history, sample.known
    shifts = find_shifts(np.where(known > 0, residuals, np.nan), history)
    is_current = shifts.since(history.periods)
    # A shift is there to stay, so the level is shrunk toward it and not toward the old mean.
    settled = weighted_mean(residuals, known * is_current) * (shifts.size[:, None] != 0)
    step = settled * is_current
    residuals = residuals - step
    limit = LEVEL_DEVIATIONS * np.sqrt(weighted_mean(residuals**2, sample.recency))
    pulls = residuals.clip(-limit, limit) * known
    since_shift = _follow(pulls * is_current, known * is_current, sample)
    followed = np.where(is_current, since_shift, _follow(pulls, known, sample))
    expected = np.pad(followed[:, :-1], ((0, 0), (1, 0))) + step
    ahead = np.repeat(settled + followed[:, -1:], history.horizon, axis=1)
    return Level(residuals, followed, expected, ahead)


def signal_effects(level: Level, sample: Sample, weights: Floats) -> Floats:
    """[nodes, horizon]: for each step, a regression of what is left on the signals at the origin."""
    history = sample.history
    result = np.zeros((len(history), history.horizon), np.float32)
    signals, _ = standardised(history.origin.of("signal", "signal_before"), weights > 0)
    if not signals.names:
        return result
    spreads = np.tile(np.array(SIGNAL_SPREADS, np.float32)[:, None], len(signals.names))
    design = ridge.Design(np.empty((history.periods, 0), np.float32), signals.values)
    groups = groupings(history, spreads)
    for step in range(1, min(history.horizon + 1, history.periods)):
        left = level.residuals[:, step:] - level.followed[:, :-step]
        found = ridge.fit(design.first(-step), left, weights[:, step:], groups, spreads[2])
        result[:, step - 1] = (signals.values[:, -1] * found).sum(1)
    return result


def offsets(misses: Floats, sample: Sample) -> tuple[Floats, Floats]:
    """From the fitted log to the mean and to the median, by each node's recent one-step misses."""
    weights, last_year = (
        sample.known * sample.history.fading(half_life_years=0.5),
        slice(-sample.history.year, None),
    )
    sold, expected = (
        (np.exp(logged) * weights).sum(1, keepdims=True) + 1
        for logged in (sample.target, sample.target - misses)
    )
    usual_miss = median_of_known(np.where(sample.known > 0, misses, np.nan)[:, last_year])
    # Half of it is taken to be chance.
    return np.log(sold / expected), np.nan_to_num(usual_miss)[:, None] / 2


def _follow(pulls: Floats, known: Floats, sample: Sample) -> Floats:
    followed = np.zeros_like(pulls)
    for weeks, share in LEVEL_MIX.items():
        total, count = (decayed_sum(each, weeks * sample.week) for each in (pulls, known))
        followed += share * shrunk_mean(total, count, 0, USUAL_LEVEL_PERIODS)
    return followed
