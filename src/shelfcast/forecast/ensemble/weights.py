"""Weights the forecasters, in three steps that each use only errors known at the origin.

The series' state gives a prior. The errors of all series in that state move it. Then each
series' own record tilts it.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from shelfcast.core.arrays import Bools, Floats, Ints, ratio
from shelfcast.core.outcomes import Outcomes
from shelfcast.core.shrinkage import credibility, limited_say, shrunk
from shelfcast.forecast.ensemble.states import State

GREEDY_STEPS = 24
MOST_CELLS = 40_000
#: The prior counts for as much as this many periods of errors on many series.
PRIOR_PERIODS, MANY_SERIES = 18, 20
#: Errors at one turn of the year say this much of the next, which may go the other way.
TURNING_EVIDENCE = 0.3
#: A member's weight in a series falls with its loss there to this power, once the evidence is ample; and the
#: periods of errors at which that is half in force.
OWN_SHARPNESS, OWN_PERIODS = 6, 10
#: In naive errors. Smaller differences between members are noise.
LEAST_LOSS = 0.05


class Loss(NamedTuple):
    """How errors are judged: the power that they are raised to, and that of the series' size."""

    error_power: int
    size_power: int


#: The mean is added up, so it is judged in units. The median is judged alike for every series.
FOR_MEAN, FOR_MEDIAN = Loss(2, 2), Loss(1, 0)


class Segment(NamedTuple):
    """Series that are in one state, and that the same members forecast."""

    name: str
    state: State
    series: Ints
    members: Bools


def segments(forecasts: Floats, states: Ints) -> Iterator[Segment]:
    """`forecasts` is [members, series, horizon] at one origin, NaN where a member has none."""
    ran = np.isfinite(forecasts[..., 0])
    which_ran = 2 ** np.arange(len(ran)) @ ran
    codes = which_ran * len(State) + states
    for code in np.unique(codes[ran.any(0)]):
        series = np.flatnonzero(codes == code)
        state, members = State(states[series[0]]), ran[:, series[0]]
        name = state.name + ("" if members.all() else f", {members.sum()} members")
        yield Segment(name, state, series, members)


class Judge:
    """Weights members by their forecasts of [members, origins, series, horizon]."""

    def __init__(self, forecasts: Floats, outcomes: Outcomes, states: Ints, loss: Loss) -> None:
        self.outcomes, self.states, self.loss = outcomes, states, loss
        errors = outcomes.scaled_errors(forecasts)
        # A closed period says nothing: every member that ran forecast zero for it.
        errors[:, ~(forecasts > 0).any(0) & (outcomes.actual == 0)] = np.nan
        self.errors = errors.astype(np.float32)

    def weights(self, fold: int, segment: Segment, prior: Floats) -> Floats:
        """[members, the segment's series], each column adding up to 1."""
        members = segment.members
        errors = self.errors[members, :fold]
        usable = self.outcomes.known_by(self.outcomes.origins[fold])[:fold] & np.isfinite(
            errors
        ).all(0)
        relevance = usable * self.outcomes.relevance(fold, history_power=2)[:, None, None]
        alike = relevance * (self.states[:fold] == segment.state)[..., None]
        shared = self._for_segment(
            errors, alike, prior[members] / prior[members].sum(), segment.state
        )
        weights = np.zeros((len(members), len(segment.series)))
        weights[members] = shared[:, None]
        # In the later states a series has changed, and its own past errors would mislead.
        if segment.state <= State.intermittent:
            own = np.s_[..., segment.series, :]
            weights[members] = self._for_each(errors[own], relevance[own], shared)
        return weights

    def _for_segment(
        self, errors: Floats, relevance: Floats, prior: Floats, state: State
    ) -> Floats:
        """The best mix on the segment's errors, shrunk toward the prior."""
        fold, series, step = np.nonzero(relevance)
        if not len(fold):
            return prior
        periods = np.unique(self.outcomes.periods[fold, step]).size
        breadth = min(len(fold) / periods / MANY_SERIES, 1)
        evidence = periods / self.outcomes.lag * np.sqrt(breadth)
        if state == State.turning:
            evidence *= TURNING_EVIDENCE
        if len(fold) > MOST_CELLS:
            chosen = np.random.default_rng(0).choice(len(fold), MOST_CELLS, replace=False)
            fold, series, step = fold[chosen], series[chosen], step[chosen]
        sample, power = errors[:, fold, series, step], self.loss.error_power
        size = self.outcomes.scale[fold, series, 0]
        importance = relevance[fold, series, step] * self._pull(sample, series, size)
        importance = (importance / importance.sum()).astype(np.float32)

        return shrunk(_greedy_mix(sample, importance, power), prior, evidence, PRIOR_PERIODS)

    def _pull(self, sample: Floats, series: Ints, size: Floats) -> Floats:
        """[cells] limited, so that no one series chooses the weights for all the others."""
        by_size = size.astype(float) ** self.loss.size_power
        losses = by_size * np.median(np.abs(sample), axis=0) ** self.loss.error_power
        of_series = ratio(np.bincount(series, losses) * 1.0, np.bincount(series) * 1.0) + 1e-12
        return np.asarray(by_size * limited_say(of_series)[series])

    def _for_each(self, errors: Floats, relevance: Floats, shared: Floats) -> Floats:
        """Moves weight toward the members that have done best on each series."""
        power = self.loss.error_power
        total = (np.abs(np.nan_to_num(errors)) ** power * relevance).sum((1, 3))
        count = relevance.sum((0, 2))
        sharpness = OWN_SHARPNESS * credibility(count / self.outcomes.lag, OWN_PERIODS)
        return _tilted(shared, ratio(total, count, 0) ** (1 / power), sharpness)


def _tilted(prior: Floats, losses: Floats, sharpness: Floats | float) -> Floats:
    """[members, records] weights that fall as the loss to the power of `sharpness`.

    A lead counts only so far, or a member that was flawless while nothing sold would take all the weight.
    """
    logged = np.log(losses + LEAST_LOSS)
    behind = (logged - prior @ logged).clip(-1, 1)
    weights = prior[:, None] * np.exp(-sharpness * behind)
    return np.asarray(weights / weights.sum(0))


def _greedy_mix(errors: Floats, importance: Floats, power: int) -> Floats:
    """Ensemble selection (Caruana and others, 2004): keep adding the member that helps most."""
    picks, total = np.zeros(len(errors)), np.zeros_like(errors[0])
    for _ in range(GREEDY_STEPS):
        best = np.argmin(np.abs(total + errors) ** power @ importance)
        picks[best] += 1
        total += errors[best]
    return picks / GREEDY_STEPS
