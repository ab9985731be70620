"""Tunes every forecaster that runs, and lists the parameters that each will use."""

from typing import NamedTuple

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.errors import UserError
from shelfcast.forecasting.choices import Choice, choose_parameters
from shelfcast.forecasting.groups import group_labels
from shelfcast.forecasting.tuning import Trial
from shelfcast.steps.tables import from_rows, stack
from shelfcast.steps.training_set import Warehouse, one_heavy_step


class Member(NamedTuple):
    series_index: int
    tuning_group: str


class Problem(NamedTuple):
    message: str


@one_heavy_step
def tune_forecasters(session: DuckDBPyConnection, training_set: DuckDBPyRelation) -> pa.Table:
    warehouse, problems = Warehouse(session, training_set), []
    try:
        labels = group_labels(warehouse.settings.tune_by, warehouse)
    except UserError as error:
        labels, problems = [], [Problem(str(error))]
    choices, trials = choose_parameters(warehouse, labels) if labels else ([], [])
    return stack(
        trial=[from_rows(Trial, trials)],
        choice=[from_rows(Choice, choices)],
        member=[from_rows(Member, map(Member._make, enumerate(labels)))],
        problem=[from_rows(Problem, problems)],
    )
