"""The stage that combines the members, by the weights that `weights` gives them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from shelfcast.core import Forecast
from shelfcast.core.arrays import Bools, Floats, Ints
from shelfcast.core.forecast import Blend
from shelfcast.core.outcomes import Outcomes
from shelfcast.forecast.ensemble.states import State
from shelfcast.forecast.ensemble.weights import FOR_MEAN, FOR_MEDIAN, Judge, segments
from shelfcast.forecasters.entry import Entry

#: Every member starts with this much, so that its record can speak for it.
LEAST_PRIOR = 0.01
#: What the prior of a member is multiplied by if it does not look for seasons, steps and growth.
#: Such members learn from many series at once, which is what an intermittent one needs.
IF_UNADAPTED = {
    State.regular: 1, State.intermittent: 4, State.growing: 0.3,
    State.seasonal: 0.1, State.turning: 0.01, State.shifted: 0.05, State.young: 0.1,
}  # fmt: skip


class Member(NamedTuple):
    name: str
    entry: Entry
    #: At each origin.
    forecasts: list[Forecast]


def stack(
    forecasts: list[Forecast],
    members: Sequence[Member],
    states: Ints,
    is_slow: Bools,
    outcomes: Outcomes,
) -> list[Forecast]:
    """Fills in the horizon of all but the slow movers. `states` and `is_slow` are [origins, series]."""
    learned = np.flatnonzero(~is_slow.all(0))
    if any(member.entry.adapts for member in members):
        members = [member for member in members if not member.entry.replays_last_year]
    members = [_without_slow_movers(member, learned, is_slow) for member in members]
    stacked = _stacked(members, states[:, learned], outcomes.take(learned))
    return [
        replace(
            before.updated(learned, found),
            blends=[blend._replace(series=learned[blend.series]) for blend in found.blends],
        )
        for before, found in zip(forecasts, stacked, strict=True)
    ]


def combine(forecasts: Floats, weights: Floats) -> Floats:
    """The sum over members, by weights of [members, series]. One without weight may be NaN."""
    return np.asarray(np.einsum("ms,ms...->s...", weights, np.nan_to_num(forecasts)))


def _without_slow_movers(member: Member, learned: Ints, is_slow: Bools) -> Member:
    pairs = zip(member.forecasts, is_slow[:, learned], strict=True)
    own = [replace(each, quantiles=None).take(learned).only(~is_left) for each, is_left in pairs]
    return member._replace(forecasts=own)


def _stacked(members: Sequence[Member], states: Ints, outcomes: Outcomes) -> Iterator[Forecast]:
    means = np.array([[each.mean for each in member.forecasts] for member in members])
    medians = np.array([[each.median for each in member.forecasts] for member in members])
    of_means = Judge(means, outcomes, states, FOR_MEAN)
    of_medians = Judge(medians, outcomes, states, FOR_MEDIAN)
    names = [member.name for member in members]
    for fold in range(len(outcomes.origins)):
        blends = []
        for segment in segments(means[:, fold], states[fold]):
            unadapted = IF_UNADAPTED[segment.state]
            # The learners fit a median and correct it, so their mean gets no head start.
            for_mean = of_means.weights(fold, segment, _prior(members, min(unadapted, 1)))
            for_median = of_medians.weights(fold, segment, _prior(members, unadapted))
            blends.append(Blend(segment.name, segment.series, names, for_mean, for_median))
        yield _blended([member.forecasts[fold] for member in members], blends)


def _blended(members: Sequence[Forecast], blends: list[Blend]) -> Forecast:
    ensemble = Forecast.unknown(*members[0].mean.shape)
    for blend in blends:
        own = [member.take(blend.series) for member in members]
        means = np.array([each.mean for each in own])
        mean = combine(means, blend.for_mean).astype(np.float32)
        effects = [each.effects for each in own if each.effects is not None]
        combined = Forecast(
            mean=mean,
            median=combine(np.array([each.median for each in own]), blend.for_median),
            effects=combine(np.array(effects), blend.for_mean) if effects else None,
        )
        ensemble = ensemble.updated(blend.series, combined)
    return replace(ensemble, blends=blends)


def _prior(members: Sequence[Member], unadapted: float) -> Floats:
    priors = np.array([member.entry.prior_weight + LEAST_PRIOR for member in members])
    return np.where([member.entry.adapts for member in members], priors, priors * unadapted)
