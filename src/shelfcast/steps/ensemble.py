"""Combines the forecasters, and gives each its quantiles."""

from collections.abc import Iterator

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.forecasting.assembly import Members, Weight, assemble
from shelfcast.forecasting.intervals import LEVELS, Spread, spread_of
from shelfcast.forecasting.states import states_at_origins
from shelfcast.forecasting.training import Folds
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
    folds, fair = warehouse.folds, warehouse.fair_outcomes
    is_whole = warehouse.outcomes.is_whole() & (warehouse.settings.measure != "revenue")
    tables: list[pl.DataFrame] = []
    with Progress("ensemble and intervals", len(names) + 2) as progress:
        states = states_at_origins(warehouse.training_set(on_parts=False, groups=()))
        combined = assemble(Members(names, means, medians, effects), fair, states)
        progress.advance()
        for name, mean, median in zip(names, means, medians, strict=True):
            spread = spread_of(median, mean, fair, folds.published, is_whole=is_whole)
            tables += _rows(name, mean, spread, folds)
            progress.advance()
        spread = spread_of(
            combined.median, combined.mean, fair, folds.published, combined.disagreement, is_whole
        )
        tables += _rows("ensemble", combined.mean, spread, folds)
    persistence = pl.DataFrame({"correlation": spread.persistence}).with_row_index("periods_apart")
    return stack(
        forecast=tables,
        weight=[from_rows(Weight, combined.weights)],
        effect=[from_cells(layers(EFFECTS, combined.effects))],
        persistence=[persistence],
        calibration=[pl.DataFrame({"evidence": [spread.evidence]})],
    )


def _rows(name: str, mean: Floats, spread: Spread, folds: Folds) -> Iterator[pl.DataFrame]:
    """Warm-up folds have no quantiles."""
    quantiles = dict(zip(folds.published, spread.quantiles, strict=True))
    for fold, origin in enumerate(folds.origins):
        own = layers(LEVELS, quantiles[fold]) if fold in quantiles else {}
        yield from_cells({"forecast": mean[fold], **own}, forecaster=name, origin_index=origin)
