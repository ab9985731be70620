"""Runs the studies that the settings list."""

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.evidence.studies import StudyRow, run_studies
from shelfcast.steps.tables import finished, from_rows
from shelfcast.steps.training_set import Warehouse, one_heavy_step


@one_heavy_step
def studies(session: DuckDBPyConnection, training_set: DuckDBPyRelation) -> pa.Table:
    return finished(from_rows(StudyRow, run_studies(Warehouse(session, training_set))))
