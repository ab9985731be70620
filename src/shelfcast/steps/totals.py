"""Adds the ensemble's forecasts up, for the chain and by each key and level."""

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.backtesting._training import Folds
from shelfcast.combining._tally import PoolSums, Unsold, tally
from shelfcast.combining._totals import Totals
from shelfcast.core import LEVELS, Hierarchy
from shelfcast.core._hierarchy import KEYS
from shelfcast.runtime._turns import one_heavy_step
from shelfcast.runtime._work_folder import Rows, gathered
from shelfcast.steps._warehouse.pools import wide_pools
from shelfcast.steps._warehouse.source import Warehouse
from shelfcast.steps._warehouse.tables import arrays, finished, from_cells, layers
from shelfcast.steps._warehouse.tasks import through


@one_heavy_step
def totals(
    session: DuckDBPyConnection,
    training_set: DuckDBPyRelation,
    forecasts: DuckDBPyRelation,
    levels: DuckDBPyRelation | None = None,
) -> Rows:
    warehouse, query = Warehouse(session, training_set), forecasts.sql_query()
    chain = _hierarchy(warehouse, levels)

    def added_up(pool: Warehouse) -> PoolSums:
        predicted = pool.forecasts(pool.query(query), ["ensemble"], "forecast")[0, 0]
        return PoolSums.of(chain, pool.indices, predicted, pool.outcomes, pool.fair_outcomes)

    pools = through("totals", warehouse, wide_pools(warehouse), added_up, [query])
    found = tally(pools, chain, _unsold(warehouse, chain, query), warehouse.folds)
    return gathered(session, (_table(*each, warehouse.folds) for each in found))


def _hierarchy(warehouse: Warehouse, levels: DuckDBPyRelation | None) -> Hierarchy:
    keys = pl.DataFrame(warehouse.relation("int_series").order("series_index").select(*KEYS).pl())
    if levels is None:
        return Hierarchy(keys)
    # The warehouses' rows come last.
    of_series = levels.filter(f"series_index < {len(keys)}").order("place, series_index")
    rows = pl.DataFrame(of_series.select("level, member").pl())
    members = [each["member"].alias(each["level"][0]) for each in rows.partition_by("level")]
    return Hierarchy(keys.with_columns(members), tuple(each.name for each in members))


def _unsold(warehouse: Warehouse, chain: Hierarchy, forecasts: str) -> Unsold:
    facts = arrays(warehouse.relation("int_launches").filter("is_planned").order("series_index"))
    final = warehouse.query(forecasts).where("forecaster = 'ensemble' and role = 'final'")
    grid = final.by_step(facts["series_index"], warehouse.settings.horizon, ["forecast", *LEVELS])
    return Unsold(
        keys=chain.take(facts["series_index"]),
        offsets=np.nan_to_num(grid[..., 1:] - grid[..., :1]),
        launch=np.where(facts["is_opening"], -1 - facts["outlet"], facts["item"]),
    )


def _table(name: str, members: pl.Series, found: Totals, folds: Folds) -> pa.Table:
    grids = found._asdict()
    grids |= layers(LEVELS, grids.pop("quantiles"))
    tables = []
    for place, fold in enumerate(folds.published):
        at_origin = {column: grid[place] for column, grid in grids.items()}
        cells = from_cells(at_origin, level=name, origin_index=folds.origins[fold])
        tables.append(cells.with_columns(member=members.gather(cells["series_index"])))
    return finished(pl.concat(tables).drop("series_index"))
