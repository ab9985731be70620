"""Adds the ensemble's forecasts up, for the chain and by each key and level."""

from collections.abc import Iterator

import numpy as np
import polars as pl
import pyarrow as pa

from shelfcast.core import LEVELS, Hierarchy
from shelfcast.core.hierarchy import KEYS
from shelfcast.core.training import Folds
from shelfcast.forecast.ensemble.tally import PartitionSums, Unsold, tally
from shelfcast.forecast.ensemble.totals import Totals
from shelfcast.loading.loader import Loader
from shelfcast.loading.partitions import wide_partitions
from shelfcast.loading.tables import arrays, finished, from_cells, layers
from shelfcast.loading.tasks import through
from shelfcast.runtime.work_folder import Tables


def add_up_totals(loader: Loader) -> Iterator[Tables]:
    """`loader` also reads the forecasts."""
    chain = _hierarchy(loader)

    def added_up(partition: Loader) -> PartitionSums:
        predicted = partition.forecasts(partition.rows("forecasts"), ["ensemble"], "forecast")[0, 0]
        return PartitionSums.of(
            chain, partition.indices, predicted, partition.outcomes, partition.unconstrained
        )

    partitions = through("totals", loader, wide_partitions(loader), added_up)
    for each in tally(partitions, chain, _unsold(loader, chain), loader.folds):
        yield {"totals": _table(*each, loader.folds)}


def _hierarchy(loader: Loader) -> Hierarchy:
    levels = loader.relation("int_series_levels")
    keys = pl.DataFrame(loader.relation("int_series").order("series_index").select(*KEYS).pl())
    # The warehouses' rows come last.
    of_series = levels.filter(f"series_index < {len(keys)}").order("place, series_index")
    rows = pl.DataFrame(of_series.select("level, member").pl())
    members = [each["member"].alias(each["level"][0]) for each in rows.partition_by("level")]
    return Hierarchy(keys.with_columns(members), tuple(each.name for each in members))


def _unsold(loader: Loader, chain: Hierarchy) -> Unsold:
    facts = arrays(loader.relation("int_launches").filter("is_planned").order("series_index"))
    final = loader.rows("forecasts").where(
        f"forecaster = 'ensemble' and origin_index = {loader.folds.final}"
    )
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
