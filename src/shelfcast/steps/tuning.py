"""Tunes every forecaster that runs, and lists the parameters that each will use."""

import json
from typing import NamedTuple

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.errors import UserError
from shelfcast.forecasters.catalogue import CATALOGUE, running_forecasters
from shelfcast.progress import Progress, say
from shelfcast.steps.groups import backtester_for, group_labels, groups_of, tune_groups
from shelfcast.steps.tables import from_rows, stack
from shelfcast.steps.training_set import Warehouse, one_heavy_step
from shelfcast.tuning import Trial, tuned_groups


class Choice(NamedTuple):
    forecaster: str
    tuning_group: str
    params: str
    is_tuned: bool


class Member(NamedTuple):
    series_index: int
    tuning_group: str


class Problem(NamedTuple):
    message: str


@one_heavy_step
def tune_forecasters(session: DuckDBPyConnection, training_set: DuckDBPyRelation) -> pa.Table:
    warehouse = Warehouse(session, training_set)
    settings = warehouse.settings
    trials: list[Trial] = []
    choices, problems = [], []
    try:
        labels = group_labels(settings.tune_by, warehouse)
    except UserError as error:
        labels, problems = [], [Problem(str(error))]
    if settings.tune_by != "all" and not settings.tuning_trials:
        say("tune_by has no effect while tuning_trials is 0.")
    names = running_forecasters(settings) if labels else []
    with Progress("tuning", len(names)) as progress:
        for name in names:
            groups = groups_of(name, labels, warehouse)
            if settings.tuning_trials and CATALOGUE[name].parameters:
                trials += tune_groups(
                    name, backtester_for(name, warehouse), groups, warehouse, settings.tuning_trials
                )
            tuned = {trial.tuning_group for trial in trials if trial.forecaster == name}
            choices += [
                Choice(name, group.name, json.dumps(group.params), group.name in tuned)
                for group in tuned_groups(name, groups, trials)
            ]
            progress.advance()
    if settings.tuning_trials and names and not trials:
        say(
            "Nothing was tuned: there is too little history before the first scored fold, or nothing to tune."
        )
    return stack(
        trial=[from_rows(Trial, trials)],
        choice=[from_rows(Choice, choices)],
        member=[from_rows(Member, map(Member._make, enumerate(labels)))],
        problem=[from_rows(Problem, problems)],
    )
