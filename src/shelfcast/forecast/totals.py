"""Adds the ensemble's forecasts up, for the chain and by each key and level."""

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.core import LEVELS, Hierarchy
from shelfcast.core.hierarchy import KEYS
from shelfcast.core.training import Folds
from shelfcast.forecast.ensemble.tally import PartitionSums, Unsold, tally
from shelfcast.forecast.ensemble.totals import Totals
from shelfcast.loading.loader import Loader
from shelfcast.loading.partitions import wide_partitions
from shelfcast.loading.tables import arrays, finished, from_cells, layers
from shelfcast.loading.tasks import through
from shelfcast.runtime.turns import one_heavy_step
from shelfcast.runtime.work_folder import Rows, gathered


@one_heavy_step
def totals(
    session: DuckDBPyConnection,
    training_set: DuckDBPyRelation,
    forecasts: DuckDBPyRelation,
    levels: DuckDBPyRelation | None = None,
) -> Rows:
    loader, query = Loader(session, training_set), forecasts.sql_query()
    chain = _hierarchy(loader, levels)

    def added_up(partition: Loader) -> PartitionSums:
        predicted = partition.forecasts(partition.query(query), ["ensemble"], "forecast")[0, 0]
        return PartitionSums.of(
            chain, partition.indices, predicted, partition.outcomes, partition.unconstrained
        )

    partitions = through("totals", loader, wide_partitions(loader), added_up, [query])
    found = tally(partitions, chain, _unsold(loader, chain, query), loader.folds)
    return gathered(session, (_table(*each, loader.folds) for each in found))


def _hierarchy(loader: Loader, levels: DuckDBPyRelation | None) -> Hierarchy:
    keys = pl.DataFrame(loader.relation("int_series").order("series_index").select(*KEYS).pl())
    if levels is None:
        return Hierarchy(keys)
    # The warehouses' rows come last.
    of_series = levels.filter(f"series_index < {len(keys)}").order("place, series_index")
    rows = pl.DataFrame(of_series.select("level, member").pl())
    members = [each["member"].alias(each["level"][0]) for each in rows.partition_by("level")]
    return Hierarchy(keys.with_columns(members), tuple(each.name for each in members))


def _unsold(loader: Loader, chain: Hierarchy, forecasts: str) -> Unsold:
    facts = arrays(loader.relation("int_launches").filter("is_planned").order("series_index"))
    final = loader.query(forecasts).where("forecaster = 'ensemble' and role = 'final'")
    grid = final.by_step(facts["series_index"], loader.settings.horizon, ["forecast", *LEVELS])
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
