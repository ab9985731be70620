"""Combines the forecasters, and gives each its quantiles."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.forecasting.assembly import Members, Weight, assemble
from shelfcast.forecasting.extension import extended
from shelfcast.forecasting.intervals import LEVELS, Spread, spread_of
from shelfcast.forecasting.states import states_at_origins
from shelfcast.forecasting.training import Folds
from shelfcast.panel import EFFECTS, Floats
from shelfcast.progress import Progress
from shelfcast.steps.tables import from_arrays, from_cells, from_rows, layers, only_row, stack
from shelfcast.steps.training_set import Warehouse, one_heavy_step


@one_heavy_step
def ensemble(
    session: DuckDBPyConnection,
    training_set: DuckDBPyRelation,
    members: DuckDBPyRelation,
    further: DuckDBPyRelation | None = None,
) -> pa.Table:
    """With `further`, the ensemble is also carried on past the horizon, for the orders."""
    warehouse, rows = Warehouse(session, training_set), members.filter("kind = 'forecast'")
    names, (means, medians) = warehouse.forecasts(rows, "mean", "median")
    effects = np.stack(
        [warehouse.forecasts(rows, effect)[1][0, :, -1].copy() for effect in EFFECTS], axis=-1
    )
    folds, fair = warehouse.folds, warehouse.fair_outcomes
    is_whole = warehouse.outcomes.is_whole() & (warehouse.settings.measure != "revenue")
    tables: list[pl.DataFrame] = []
    spreads: dict[str, Spread] = {}
    with Progress("ensemble and intervals", len(names) + 2) as progress:
        states = states_at_origins(warehouse.training_set(on_parts=False, groups=()))
        combined = assemble(Members(names, means, medians, effects), fair, states)
        progress.advance()
        for name, mean, median in zip(names, means, medians, strict=True):
            spread = spread_of(median, mean, fair, folds.published, is_whole=is_whole)
            tables += _rows(name, mean, spread, folds)
            if name == "naive":
                spreads[name] = spread
            progress.advance()
        spread = spread_of(
            combined.median, combined.mean, fair, folds.published, combined.disagreement, is_whole
        )
        tables += _rows("ensemble", combined.mean, spread, folds)
        spreads["ensemble"], far = spread, []
        if further is not None and (reach := _reach_of(further)):
            longer = Warehouse(session, training_set, horizon=reach)
            _, guide = longer.forecasts(_forecast_rows(further), "mean", "median")
            whole = extended(combined, *guide[:, 0])
            outcomes = replace(fair, horizon=reach)
            spreads["ensemble"] = spread_of(
                whole.median, whole.mean, outcomes, folds.published, whole.disagreement, is_whole
            )
            whole.mean[..., : fair.horizon] = np.nan
            far = list(_rows("ensemble", whole.mean, spreads["ensemble"], folds))
    return stack(
        forecast=tables,
        further=far,
        weight=[from_rows(Weight, combined.weights)],
        effect=[from_cells(layers(EFFECTS, combined.effects))],
        persistence=[_persistence(name, each, folds) for name, each in spreads.items()],
        calibration=[pl.DataFrame({"evidence": [spread.evidence]})],
    )


def _reach_of(further: DuckDBPyRelation) -> int | None:
    reach: int | None = only_row(further.aggregate("max(horizon) as reach"))["reach"]
    return reach


def _forecast_rows(further: DuckDBPyRelation) -> DuckDBPyRelation:
    return further.filter("kind = 'forecast'").select("*, 'linear' as forecaster")


def _persistence(name: str, spread: Spread, folds: Folds) -> pl.DataFrame:
    place, apart = np.indices(spread.persistence.shape)
    origins = np.array(folds.origins)[folds.published][place]
    columns = {"origin_index": origins, "periods_apart": apart, "correlation": spread.persistence}
    return from_arrays(columns, forecaster=name)


def _rows(name: str, mean: Floats, spread: Spread, folds: Folds) -> Iterator[pl.DataFrame]:
    """Warm-up folds have no quantiles."""
    quantiles = dict(zip(folds.published, spread.quantiles, strict=True))
    for fold, origin in enumerate(folds.origins):
        own = layers(LEVELS, quantiles[fold]) if fold in quantiles else {}
        yield from_cells({"forecast": mean[fold], **own}, forecaster=name, origin_index=origin)
