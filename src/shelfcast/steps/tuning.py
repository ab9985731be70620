"""Tunes every forecaster that runs, and lists the parameters that each will use."""

from typing import NamedTuple

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.errors import UserError
from shelfcast.forecasting.choices import Choice, choose_parameters
from shelfcast.forecasting.groups import group_labels
from shelfcast.forecasting.tuning import Trial
from shelfcast.steps.pools import learned_sample
from shelfcast.steps.tables import from_rows, stack
from shelfcast.steps.training_set import Warehouse
from shelfcast.steps.turns import one_heavy_step


class Problem(NamedTuple):
    message: str


@one_heavy_step
def tune_forecasters(session: DuckDBPyConnection, training_set: DuckDBPyRelation) -> pa.Table:
    """The trials are run on a sample of each group."""
    warehouse, problems = Warehouse(session, training_set), []
    try:
        labels = np.array(group_labels(warehouse.settings.tune_by, warehouse), object)
    except UserError as error:
        labels, problems = np.empty(0, object), [Problem(str(error))]
    choices, trials = _chosen(warehouse, labels) if len(labels) else ([], [])
    members = {
        "series_index": np.arange(len(labels)),
        "tuning_group": pl.Series(labels, dtype=pl.String),
    }
    return stack(
        trial=[from_rows(Trial, trials)],
        choice=[from_rows(Choice, choices)],
        member=[pl.DataFrame(members)],
        problem=[from_rows(Problem, problems)],
    )


def _chosen(warehouse: Warehouse, labels: np.ndarray) -> tuple[list[Choice], list[Trial]]:
    names = sorted(set(labels))
    series = learned_sample(warehouse, [np.flatnonzero(labels == name) for name in names])
    return choose_parameters(warehouse.of(series), labels[series].tolist(), names)
