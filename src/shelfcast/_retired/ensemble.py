"""The ensemble as arrays over all origins, and today's stages on those."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from shelfcast.arrays import Bools, Floats, Ints
from shelfcast.backtesting._training import TrainingSet
from shelfcast.combining import _slow_movers, _stacking, _states
from shelfcast.combining._extension import extend
from shelfcast.core import Forecast
from shelfcast.core._outcomes import Outcomes
from shelfcast.core._panel import afresh
from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.runtime._cache import Kept
from shelfcast.steps._fitting.reuse import KeptArrays
from shelfcast.steps._warehouse.ensemble_rows import Weight, weights_of


class Members(NamedTuple):
    names: list[str]
    #: [members, origins, series, horizon]
    means: Floats
    medians: Floats
    #: [members, series, horizon, EFFECTS] at the last origin.
    effects: Floats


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


def assemble(members: Members, outcomes: Outcomes, states: Ints) -> Ensemble:
    return assemble_learned(members, outcomes, states, np.zeros(states.shape, bool))


def assemble_learned(
    members: Members, outcomes: Outcomes, states: Ints, is_slow: Bools
) -> Ensemble:
    todays = [
        _stacking.Member(name, CATALOGUE[name], _by_origin(means, medians, effects))
        for name, means, medians, effects in zip(*members, strict=True)
    ]
    unknown = np.full(members.means.shape[1:], np.nan, np.float32)
    no_effects = np.full(members.effects.shape[1:], np.nan, np.float32)
    blank = Ensemble(
        unknown,
        unknown,
        unknown,
        no_effects,
        [],
        np.zeros((len(todays), is_slow.shape[1]), np.float32),
    )
    stacked = _stacking.stack(as_forecasts(blank), todays, states, is_slow, outcomes)
    for origin, forecast in zip(outcomes.origins, stacked, strict=True):
        blank.weights.extend(weights_of(forecast.blends, origin))
    for blend in stacked[-1].blends:
        blank.final_weights[:, blend.series] = blend.for_mean
    return with_forecasts(blank, stacked)


def extended(near: Ensemble, guide_mean: Floats, guide_median: Floats) -> Ensemble:
    blank = Forecast.unknown(*guide_mean.shape[1:])
    widened = [blank.updated(slice(None), each) for each in as_forecasts(near)]
    guides = list(map(Forecast, guide_mean, guide_median))
    return with_forecasts(near, extend(widened, guides, near.mean.shape[2]))


def with_slow_movers(ensemble: Ensemble, data: TrainingSet, steps: list[int]) -> Ensemble:
    return with_forecasts(
        ensemble, _slow_movers.with_slow_movers(as_forecasts(ensemble), data, steps, [])
    )


def states_at(data: TrainingSet, origin: int, kept: Kept | None = None) -> Ints:
    return _states.states_at(data, origin, KeptArrays(kept) if kept else afresh)


def as_forecasts(ensemble: Ensemble) -> list[Forecast]:
    forecasts = _by_origin(ensemble.mean, ensemble.median, ensemble.effects)
    return [
        replace(each, disagreement=own)
        for each, own in zip(forecasts, ensemble.disagreement, strict=True)
    ]


def with_forecasts(ensemble: Ensemble, forecasts: list[Forecast]) -> Ensemble:
    amounts = [each.amounts() for each in forecasts]
    mean, median, apart = (
        np.array([each[name] for each in amounts]) for name in ("mean", "median", "disagreement")
    )
    return ensemble._replace(
        mean=mean, median=median, disagreement=apart, effects=amounts[-1]["effects"]
    )


def _by_origin(mean: Floats, median: Floats, effects: Floats) -> list[Forecast]:
    return [*map(Forecast, mean[:-1], median[:-1]), Forecast(mean[-1], median[-1], effects)]
