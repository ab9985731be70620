"""Tunes every forecaster that runs, and lists the parameters that each will use."""

from typing import NamedTuple

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.backtesting._choices import Choice, choose_parameters
from shelfcast.backtesting._tuning import Trial
from shelfcast.backtesting._tuning_groups import group_labels
from shelfcast.errors import UserError
from shelfcast.runtime._executor import executor_for
from shelfcast.runtime._turns import one_heavy_step
from shelfcast.steps._fitting.fitter import ParallelFitter
from shelfcast.steps._warehouse.pools import learned_sample
from shelfcast.steps._warehouse.source import Warehouse
from shelfcast.steps._warehouse.tables import from_rows, stack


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
    fitter = ParallelFitter(executor_for(warehouse.settings))
    return choose_parameters(warehouse.of(series), labels[series].tolist(), names, fitter)
