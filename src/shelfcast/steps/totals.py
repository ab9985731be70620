"""Adds the ensemble's forecasts up, for the chain and by each key."""

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.forecasting.intervals import LEVELS
from shelfcast.forecasting.totals import add_up_series, widened
from shelfcast.ingest.schema import KEYS
from shelfcast.panel import Floats, Ints, codes_of
from shelfcast.steps.tables import arrays, finished, from_cells, layers, step_grid
from shelfcast.steps.training_set import Warehouse


def totals(
    session: DuckDBPyConnection, training_set: DuckDBPyRelation, forecasts: DuckDBPyRelation
) -> pa.Table:
    warehouse = Warehouse(session, training_set)
    predicted, folds = warehouse.ensemble_forecasts(forecasts), warehouse.folds
    levels = warehouse.series.select(pl.lit("All").alias("total"), *KEYS)
    unsold, offsets, launch = _unsold(warehouse, forecasts)
    tables = []
    for keys in (column for column in levels if column.count()):
        found = add_up_series(
            predicted, warehouse.outcomes, warehouse.fair_outcomes, codes_of(keys), folds.published
        )
        if len(unsold):
            found.quantiles[-1] = widened(found, offsets, codes_of(keys)[unsold], launch)
        grids = found._asdict()
        grids |= layers(LEVELS, grids.pop("quantiles"))
        members = keys.unique().sort()
        for place, fold in enumerate(folds.published):
            own = {name: grid[place] for name, grid in grids.items()}
            cells = from_cells(own, level=keys.name, origin_index=folds.origins[fold])
            tables.append(cells.with_columns(member=members.gather(cells["series_index"])))
    return finished(pl.concat(tables).drop("series_index"))


def _unsold(warehouse: Warehouse, forecasts: DuckDBPyRelation) -> tuple[Ints, Floats, Ints]:
    """The planned series, their quantiles less their means, and the launch that each is part of."""
    facts = arrays(warehouse.relation("int_launches").filter("is_planned").order("series_index"))
    series, final = (
        facts["series_index"],
        forecasts.filter("forecaster = 'ensemble' and role = 'final'"),
    )
    grid = step_grid(final, series, warehouse.settings.horizon, ["forecast", *LEVELS])
    launch = np.where(facts["is_opening"], -1 - facts["outlet"], facts["item"])
    return series, np.nan_to_num(grid[..., 1:] - grid[..., :1]), launch
