"""Puts the ensemble's forecasts together from its members' and their weights."""

from typing import NamedTuple

import numpy as np

from shelfcast.arrays import Bools, Floats, Ints
from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.forecasting.ensemble import FOR_MEAN, FOR_MEDIAN, Judge, segments
from shelfcast.forecasting.states import State
from shelfcast.forecasting.track_record import Outcomes

#: Every member starts with this much, so that its record can speak for it.
LEAST_PRIOR = 0.01
#: What the prior of a member is multiplied by if it does not look for seasons, steps and growth.
#: Such members learn from many series at once, which is what an intermittent one needs.
IF_UNADAPTED = {
    State.regular: 1, State.intermittent: 4, State.growing: 0.3,
    State.seasonal: 0.1, State.turning: 0.01, State.shifted: 0.05, State.young: 0.1,
}  # fmt: skip
#: They also need to have seen the year repeat.
YEARS_TO_LEARN = 2


class Members(NamedTuple):
    names: list[str]
    #: [members, origins, series, horizon]
    means: Floats
    medians: Floats
    #: [members, series, horizon, EFFECTS] at the last origin.
    effects: Floats


class Weight(NamedTuple):
    forecaster: str
    origin_index: int
    segment: str
    series_count: int
    forecast_weight: float
    p50_weight: float


class Ensemble(NamedTuple):
    """The arrays are a member's, without their first axis."""

    mean: Floats
    median: Floats
    #: The weighted standard deviation of the members' means.
    disagreement: Floats
    effects: Floats
    weights: list[Weight]
    #: [members, series] for the mean, at the last origin.
    final_weights: Floats


def assemble_learned(
    members: Members, outcomes: Outcomes, states: Ints, is_slow: Bools
) -> Ensemble:
    """`assemble`, with NaN for the slow movers. `is_slow` is [origins, series]."""
    names, means, medians, effects = members
    learned = np.flatnonzero(~is_slow.all(0))
    means, medians = (
        np.where(is_slow[:, learned, None], np.nan, each[:, :, learned])
        for each in (means, medians)
    )
    own = Members(names, means, medians, effects[:, learned])
    found = assemble(own, outcomes.take(learned), states[:, learned])

    def for_all(values: Floats, axis: int, elsewhere: float = np.nan) -> Floats:
        shape = (*values.shape[:axis], is_slow.shape[1], *values.shape[axis + 1 :])
        whole = np.full(shape, elsewhere, np.float32)
        whole.swapaxes(0, axis)[learned] = values.swapaxes(0, axis)
        return whole

    return Ensemble(
        mean=for_all(found.mean, 1),
        median=for_all(found.median, 1),
        disagreement=for_all(found.disagreement, 1),
        effects=for_all(found.effects, 0),
        weights=found.weights,
        final_weights=for_all(found.final_weights, 1, 0),
    )


def assemble(members: Members, outcomes: Outcomes, states: Ints) -> Ensemble:
    """`states` is [origins, series]."""
    names, means, medians, effects = members
    of_means = Judge(means, outcomes, states, FOR_MEAN)
    of_medians = Judge(medians, outcomes, states, FOR_MEDIAN)
    mean, median, disagreement = np.full((3, *means.shape[1:]), np.nan, np.float32)
    explained, weights = np.full(effects.shape[1:], np.nan, np.float32), []
    final_weights = np.zeros((len(names), means.shape[2]), np.float32)
    for fold, origin in enumerate(outcomes.origins):
        for segment in segments(means[:, fold], states[fold]):
            series, years = segment.series, (origin + 1) / outcomes.year
            unadapted = IF_UNADAPTED[segment.state]
            # The learners fit a median and correct it, so their mean gets no head start.
            for_mean = of_means.weights(fold, segment, _prior(names, min(unadapted, 1), years))
            for_median = of_medians.weights(fold, segment, _prior(names, unadapted, years))
            mean[fold, series] = combine(means[:, fold, series], for_mean)
            median[fold, series] = combine(medians[:, fold, series], for_median)
            squares = (means[:, fold, series] - mean[fold, series]) ** 2
            disagreement[fold, series] = np.sqrt(combine(squares, for_mean))
            if origin == outcomes.origins[-1]:
                explained[series] = combine(effects[:, series], for_mean)
                final_weights[:, series] = for_mean
            weights += [
                Weight(name, origin, segment.name, len(series), *pair)
                for name, *pair in zip(names, for_mean.mean(1), for_median.mean(1), strict=True)
                if pair[0]
            ]
    return Ensemble(mean, median, disagreement, explained, weights, final_weights)


def combine(forecasts: Floats, weights: Floats) -> Floats:
    """The sum over members, by weights of [members, series]. One without weight may be NaN."""
    return np.asarray(np.einsum("ms,ms...->s...", weights, np.nan_to_num(forecasts)))


def _prior(names: list[str], unadapted: float, years: float) -> Floats:
    readiness = np.clip((years / YEARS_TO_LEARN) ** 3, 0.05, 1)
    priors = []
    for entry in (CATALOGUE[name] for name in names):
        prior = entry.prior_weight if entry.adapts else entry.prior_weight * readiness
        priors.append((prior + LEAST_PRIOR) * (1 if entry.adapts else unadapted))
    return np.array(priors)
