"""Settles the parameters that each forecaster runs with, tuning them if that was asked for."""

import json
from dataclasses import replace
from typing import NamedTuple

from shelfcast.core.training import Group, Source
from shelfcast.forecast.backtest.backtester import Backtester, Fitter
from shelfcast.forecast.backtest.tuning import Trial, tune, tuned_groups, tuning_origins
from shelfcast.forecast.backtest.tuning_groups import groups_of
from shelfcast.forecasters.catalogue import entries_for, running_forecasters
from shelfcast.runtime.progress import Progress, say


class Choice(NamedTuple):
    forecaster: str
    tuning_group: str
    params: str
    is_tuned: bool


def choose_parameters(
    source: Source, labels: list[str], every_label: list[str], fitter: Fitter
) -> tuple[list[Choice], list[Trial]]:
    """`labels` names the group of each series in `source`, which may be only a sample."""
    settings, names = source.settings, running_forecasters(source.settings)
    if settings.tune_by != "all" and not settings.tuning_trials:
        say("tune_by has no effect while tuning_trials is 0.")
    choices, every_trial = [], []
    with Progress("tuning", len(names)) as progress:
        for name in names:
            groups, trials = groups_of(name, labels, source, every_label), []
            if settings.tuning_trials and entries_for(settings)[name].parameters:
                backtester = Backtester.of(name, source, fitter)
                trials = tune_groups(backtester, groups, source, settings.tuning_trials)
            tuned = {trial.tuning_group for trial in trials}
            choices += [
                Choice(name, group.name, json.dumps(group.params), group.name in tuned)
                for group in tuned_groups(name, groups, trials)
            ]
            every_trial += trials
            progress.advance()
    if settings.tuning_trials and not every_trial:
        say(
            "Nothing was tuned: there is too little history before the first scored fold, or nothing to tune."
        )
    return choices, every_trial


def tune_groups(
    backtester: Backtester, groups: list[Group], source: Source, trials: int
) -> list[Trial]:
    origins = tuning_origins(source.folds.first_scored, source.settings.horizon)
    outcomes = replace(source.outcomes, origins=origins)
    search = source.settings.tuning_search
    return [
        trial for group in groups for trial in tune(backtester, group, outcomes, trials, search)
    ]
