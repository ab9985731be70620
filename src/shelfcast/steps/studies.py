"""Runs the studies that the settings list."""

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.evidence.studies import StudyRow, run_studies
from shelfcast.runtime._executor import executor_for
from shelfcast.runtime._turns import one_heavy_step
from shelfcast.steps._fitting.fitter import ParallelFitter
from shelfcast.steps._warehouse.pools import learned_sample
from shelfcast.steps._warehouse.source import Warehouse
from shelfcast.steps._warehouse.tables import finished, from_rows


@one_heavy_step
def studies(session: DuckDBPyConnection, training_set: DuckDBPyRelation) -> pa.Table:
    warehouse = Warehouse(session, training_set)
    rows = []
    if warehouse.settings.studies:
        sample = warehouse.of(learned_sample(warehouse))
        rows = run_studies(sample, ParallelFitter(executor_for(warehouse.settings)))
    return finished(from_rows(StudyRow, rows))
