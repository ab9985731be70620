"""Adds the ensemble's forecasts up, for the chain and by each key."""

import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.forecasting.intervals import LEVELS
from shelfcast.forecasting.totals import add_up_series
from shelfcast.ingest.schema import KEYS
from shelfcast.panel import codes_of
from shelfcast.steps.tables import finished, from_cells, layers
from shelfcast.steps.training_set import Warehouse


def totals(
    session: DuckDBPyConnection, training_set: DuckDBPyRelation, forecasts: DuckDBPyRelation
) -> pa.Table:
    warehouse = Warehouse(session, training_set)
    predicted, folds = warehouse.ensemble_forecasts(forecasts), warehouse.folds
    levels = warehouse.series.select(pl.lit("All").alias("total"), *KEYS)
    tables = []
    for keys in (column for column in levels if column.count()):
        found = add_up_series(
            predicted, warehouse.outcomes, warehouse.fair_outcomes, codes_of(keys), folds.published
        )
        grids = found._asdict()
        grids |= layers(LEVELS, grids.pop("quantiles"))
        members = keys.unique().sort()
        for place, fold in enumerate(folds.published):
            own = {name: grid[place] for name, grid in grids.items()}
            cells = from_cells(own, level=keys.name, origin_index=folds.origins[fold])
            tables.append(cells.with_columns(member=members.gather(cells["series_index"])))
    return finished(pl.concat(tables).drop("series_index"))
