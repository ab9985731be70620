"""Searches a forecaster's parameters on folds that end before the first scored origin."""

import json
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np
import optuna

from shelfcast.core.arrays import mean_of_known
from shelfcast.core.outcomes import Outcomes
from shelfcast.core.training import Group
from shelfcast.forecast.backtest.backtester import Backtester
from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.forecasters.protocol import SEED
from shelfcast.forecasters.shared.parameters import Parameter

TUNING_FOLDS = 2
#: Per-series forecasters are tuned on this many of each group's biggest series.
TUNING_SERIES = 10
GRID_POINTS = 3


class Trial(NamedTuple):
    forecaster: str
    tuning_group: str
    trial: int
    params: str
    mase: float | None
    seconds: float
    is_chosen: bool


def tuning_origins(first_scored: int, horizon: int) -> list[int]:
    origins = (first_scored - back * horizon for back in range(TUNING_FOLDS, 0, -1))
    return [origin for origin in origins if origin + 1 >= horizon]


def tune(
    backtester: Backtester, group: Group, outcomes: Outcomes, trials: int, search: str
) -> list[Trial]:
    """`group.params` are fixed by the user. The first trial is the defaults, and wins a tie."""
    name, entry = backtester.name, backtester.entry
    space = {
        key: p
        for key, p in entry.parameters.items()
        if isinstance(p, Parameter) and p.search and key not in group.params
    }
    if not space or not outcomes.origins:
        return []
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    study = optuna.create_study(sampler=_sampler(search, trials))
    backtester = replace(backtester, max_series=TUNING_SERIES)
    distributions = {key: _distribution(parameter) for key, parameter in space.items()}
    study.enqueue_trial({key: parameter.default for key, parameter in space.items()})
    if search == "grid":
        grid = list(_grid(space))
        trials = min(trials, len(grid) + 1)
        for index in np.random.default_rng(SEED).permutation(len(grid))[: trials - 1]:
            study.enqueue_trial(grid[index])
    done = []
    for number in range(trials):
        trial, started = study.ask(distributions), time.perf_counter()
        params = {**entry.defaults, **group.params, **trial.params}
        mase = _mase(backtester, group._replace(params=params), outcomes)
        if np.isnan(mase):  # the group had not sold yet, so no trial can be scored
            return []
        study.tell(trial, mase)
        seconds = time.perf_counter() - started
        done.append(Trial(name, group.name, number, json.dumps(params), mase, seconds, False))
    best = study.best_trial.number
    return [trial._replace(is_chosen=trial.trial == best) for trial in done]


def tuned_groups(name: str, groups: Sequence[Group], trials: Sequence[Trial]) -> list[Group]:
    """Each group with its chosen parameters; one group for all if nothing was tuned."""
    chosen = {
        t.tuning_group: json.loads(t.params) for t in trials if t.forecaster == name and t.is_chosen
    }
    defaults = CATALOGUE[name].defaults if name in CATALOGUE else {}
    untuned = {**defaults, **groups[0].params}
    if not chosen:
        return [Group.of_all(untuned)]
    return [group._replace(params=chosen.get(group.name, untuned)) for group in groups]


def _mase(backtester: Backtester, group: Group, outcomes: Outcomes) -> float:
    errors = np.abs(outcomes.scaled_errors(backtester.medians([group], outcomes.origins)))
    own = errors if group.series is None else errors[:, group.series]
    return float(mean_of_known(own.ravel(), 0))


def _sampler(search: str, trials: int) -> optuna.samplers.BaseSampler:
    if search == "tpe":
        return optuna.samplers.TPESampler(seed=SEED, n_startup_trials=min(10, trials // 3 + 1))
    return optuna.samplers.RandomSampler(SEED)


def _distribution(parameter: Parameter) -> optuna.distributions.BaseDistribution:
    low, high = parameter.search or (parameter.default, parameter.default)
    if parameter.is_whole:
        return optuna.distributions.IntDistribution(
            int(low), int(high), log=parameter.is_logarithmic
        )
    return optuna.distributions.FloatDistribution(low, high, log=parameter.is_logarithmic)


def _grid(space: dict[str, Parameter]) -> Iterator[dict[str, float]]:
    axes = []
    for parameter in space.values():
        spacing = np.geomspace if parameter.is_logarithmic else np.linspace
        low, high = parameter.search or (parameter.default, parameter.default)
        points = spacing(low, high, GRID_POINTS).tolist()
        axes.append(sorted({round(point) for point in points}) if parameter.is_whole else points)
    return (dict(zip(space, values, strict=True)) for values in product(*axes))
