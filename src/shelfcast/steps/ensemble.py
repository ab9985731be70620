"""Combines the forecasters, and gives each its quantiles."""

from collections.abc import Iterator

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.forecasting.assembly import Members, Weight, assemble
from shelfcast.forecasting.intervals import LEVELS, quantiles
from shelfcast.panel import EFFECTS, Floats
from shelfcast.progress import Progress
from shelfcast.steps.tables import from_cells, from_rows, layers, stack
from shelfcast.steps.training_set import Warehouse, one_heavy_step


@one_heavy_step
def ensemble(
    session: DuckDBPyConnection, training_set: DuckDBPyRelation, members: DuckDBPyRelation
) -> pa.Table:
    warehouse, rows = Warehouse(session, training_set), members.filter("kind = 'forecast'")
    names, (means, medians) = warehouse.forecasts(rows, "mean", "median")
    effects = np.stack(
        [warehouse.forecasts(rows, effect)[1][0, :, -1].copy() for effect in EFFECTS], axis=-1
    )
    tables: list[pl.DataFrame] = []
    with Progress("ensemble and intervals", len(names) + 2) as progress:
        combined = assemble(Members(names, means, medians, effects), warehouse.outcomes)
        progress.advance()
        for name, mean, median in zip(
            [*names, "ensemble"], [*means, combined.mean], [*medians, combined.median], strict=True
        ):
            tables += _with_quantiles(name, mean, median, warehouse)
            progress.advance()
    return stack(
        forecast=tables,
        weight=[from_rows(Weight, combined.weights)],
        effect=[from_cells(layers(EFFECTS, combined.effects))],
    )


def _with_quantiles(
    name: str, mean: Floats, median: Floats, warehouse: Warehouse
) -> Iterator[pl.DataFrame]:
    published = warehouse.folds.published
    spreads = dict(
        zip(published, quantiles(median, mean, warehouse.outcomes, published), strict=True)
    )
    for fold, origin in enumerate(warehouse.folds.origins):
        spread = layers(LEVELS, spreads[fold]) if fold in spreads else {}
        yield from_cells({"forecast": mean[fold], **spread}, forecaster=name, origin_index=origin)
