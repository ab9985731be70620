"""Lists what the forecasters assumed about each series."""

import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.combining._judgements import Judgement, judgements
from shelfcast.runtime._turns import one_heavy_step
from shelfcast.steps._warehouse.pools import learned_pools, through
from shelfcast.steps._warehouse.source import Warehouse
from shelfcast.steps._warehouse.tables import finished, from_rows, renumbered


@one_heavy_step
def series_judgements(session: DuckDBPyConnection, training_set: DuckDBPyRelation) -> pa.Table:
    warehouse = Warehouse(session, training_set)
    tables = through("findings by series", warehouse, learned_pools(warehouse), _judged)
    return finished(pl.concat(tables))


def _judged(pool: Warehouse) -> pl.DataFrame:
    series = pool.training_set(on_parts=False, groups=())
    found = judgements(series, pool.plans_and_sales(on_parts=True))
    return renumbered(from_rows(Judgement, found), pool.indices)
