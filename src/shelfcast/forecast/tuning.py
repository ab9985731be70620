"""Tunes every forecaster that runs, and lists the parameters that each will use."""

from typing import NamedTuple

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.errors import UserError
from shelfcast.forecast.backtest.choices import Choice, choose_parameters
from shelfcast.forecast.backtest.tuning import Trial
from shelfcast.forecast.backtest.tuning_groups import group_labels
from shelfcast.forecast.fitting.fitter import ParallelFitter
from shelfcast.loading.loader import Loader
from shelfcast.loading.partitions import learned_sample
from shelfcast.loading.tables import from_rows, stack
from shelfcast.runtime.executor import executor_for
from shelfcast.runtime.turns import one_heavy_step


class Problem(NamedTuple):
    message: str


@one_heavy_step
def tune_forecasters(session: DuckDBPyConnection, training_set: DuckDBPyRelation) -> pa.Table:
    """The trials are run on a sample of each group."""
    loader, problems = Loader(session, training_set), []
    try:
        labels = np.array(group_labels(loader.settings.tune_by, loader), object)
    except UserError as error:
        labels, problems = np.empty(0, object), [Problem(str(error))]
    choices, trials = _chosen(loader, labels) if len(labels) else ([], [])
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


def _chosen(loader: Loader, labels: np.ndarray) -> tuple[list[Choice], list[Trial]]:
    names = sorted(set(labels))
    series = learned_sample(loader, [np.flatnonzero(labels == name) for name in names])
    fitter = ParallelFitter(executor_for(loader.settings))
    return choose_parameters(loader.of(series), labels[series].tolist(), names, fitter)
