"""Puts the ensemble's forecasts together from its members' and their weights."""

from typing import NamedTuple

import numpy as np

from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.forecasting.ensemble import blends, combine
from shelfcast.forecasting.track_record import Outcomes
from shelfcast.panel import Floats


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
    effects: Floats
    weights: list[Weight]


def assemble(members: Members, outcomes: Outcomes) -> Ensemble:
    names, means, medians, effects = members
    priors = np.array([CATALOGUE[name].prior_weight for name in names])
    mean, median = np.full((2, *means.shape[1:]), np.nan, np.float32)
    explained, weights = np.full(effects.shape[1:], np.nan, np.float32), []
    for fold, segment, series, for_mean, for_median in blends(means, medians, priors, outcomes):
        mean[fold, series] = combine(means[:, fold, series], for_mean)
        median[fold, series] = combine(medians[:, fold, series], for_median)
        if fold == len(outcomes.origins) - 1:
            explained[series] = combine(effects[:, series], for_mean)
        weights += [
            Weight(name, outcomes.origins[fold], segment, len(series), *pair)
            for name, *pair in zip(names, for_mean, for_median, strict=True)
            if pair[0]
        ]
    return Ensemble(mean, median, explained, weights)
