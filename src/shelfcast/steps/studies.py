"""Runs the studies that the settings list."""

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.evidence.studies import StudyRow, run_studies
from shelfcast.steps.pools import learned_sample
from shelfcast.steps.tables import finished, from_rows
from shelfcast.steps.training_set import Warehouse
from shelfcast.steps.turns import one_heavy_step


@one_heavy_step
def studies(session: DuckDBPyConnection, training_set: DuckDBPyRelation) -> pa.Table:
    warehouse = Warehouse(session, training_set)
    rows = (
        run_studies(warehouse.of(learned_sample(warehouse))) if warehouse.settings.studies else []
    )
    return finished(from_rows(StudyRow, rows))
