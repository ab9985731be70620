"""Lists what the forecasters assumed about each series."""

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.forecasting.judgements import Judgement, judgements
from shelfcast.progress import Progress
from shelfcast.steps.tables import finished, from_rows
from shelfcast.steps.training_set import Warehouse, one_heavy_step


@one_heavy_step
def series_judgements(session: DuckDBPyConnection, training_set: DuckDBPyRelation) -> pa.Table:
    warehouse = Warehouse(session, training_set)
    with Progress("findings by series", 1):
        series = warehouse.training_set(on_parts=False, groups=())
        leaves = warehouse.training_set(on_parts=True, groups=("plans", "events"))
        return finished(from_rows(Judgement, judgements(series, leaves)))
