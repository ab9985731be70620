"""Combines the forecasters, and gives each its quantiles."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.forecasting.assembly import Ensemble, Members, Weight, assemble
from shelfcast.forecasting.extension import extended
from shelfcast.forecasting.intervals import LEVELS, Spread, spread_of
from shelfcast.forecasting.states import states_at_origins
from shelfcast.forecasting.track_record import Outcomes
from shelfcast.forecasting.training import Folds
from shelfcast.panel import EFFECTS, Bools, Floats
from shelfcast.progress import Progress
from shelfcast.steps.launches import launched, planned_rows, planned_what_ifs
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
    warehouse = Warehouse(session, training_set)
    folds, fair, horizon = warehouse.folds, warehouse.fair_outcomes, warehouse.settings.horizon
    is_whole = warehouse.outcomes.is_whole() & (warehouse.settings.measure != "revenue")
    given = _members(warehouse, members.filter("kind = 'forecast'"))
    near: list[pl.DataFrame] = []
    persistence = []
    with Progress("ensemble and intervals", len(given.names) + 3) as progress:
        for name, mean, median in zip(given.names, given.means, given.medians, strict=True):
            spread = spread_of(median, mean, fair, folds.published, is_whole=is_whole)
            near += _rows(name, mean, spread, folds)
            if name == "naive":
                persistence.append(_persistence(name, spread, folds))
            progress.advance()

        states = states_at_origins(warehouse.training_set(on_parts=False, groups=()))
        combined, longest = assemble(given, fair, states), warehouse
        progress.advance()
        if further is not None and (reach := _reach_of(further)):
            longest = Warehouse(session, training_set, horizon=reach)
            guide = further.filter("kind = 'forecast'").select("*, 'linear' as forecaster")
            combined = extended(combined, *longest.forecasts(guide, "mean", "median")[1][:, 0])
        launches = launched(combined, longest, fair)
        combined = launches.ensemble
        progress.advance()

        published = far_spread = _spread(combined, horizon, fair, folds, is_whole)
        near += _rows("ensemble", combined.mean[..., :horizon], published, folds)
        far: list[pl.DataFrame] = []
        if longest is not warehouse:
            far_spread = _spread(combined, longest.settings.horizon, fair, folds, is_whole)
            far += _rows("ensemble", combined.mean, far_spread, folds)
    unsold = planned_rows(launches, warehouse)
    return stack(
        forecast=[*near, unsold.filter(pl.col("horizon") <= horizon, "is_published")],
        further=[
            each.filter(pl.col("horizon") > horizon)
            for each in (*far, unsold.filter("is_published"))
        ],
        launch=[unsold.filter(pl.col("horizon") <= horizon)],
        what_if=[planned_what_ifs(launches, warehouse)],
        weight=[from_rows(Weight, combined.weights)],
        own_weight=_own_weights(given.names, combined.final_weights),
        effect=[from_cells(layers(EFFECTS, combined.effects))],
        persistence=[*persistence, _persistence("ensemble", far_spread, folds)],
        calibration=[pl.DataFrame({"evidence": [published.evidence]})],
    )


def _members(warehouse: Warehouse, rows: DuckDBPyRelation) -> Members:
    names, (means, medians) = warehouse.forecasts(rows, "mean", "median")
    effects = [warehouse.forecasts(rows, effect)[1][0, :, -1].copy() for effect in EFFECTS]
    return Members(names, means, medians, np.stack(effects, axis=-1))


def _reach_of(further: DuckDBPyRelation) -> int | None:
    reach: int | None = only_row(further.aggregate("max(horizon) as reach"))["reach"]
    return reach


def _spread(
    combined: Ensemble, steps: int, fair: Outcomes, folds: Folds, is_whole: Bools
) -> Spread:
    median, mean, disagreement = (
        each[..., :steps] for each in (combined.median, combined.mean, combined.disagreement)
    )
    outcomes = replace(fair, horizon=steps)
    return spread_of(median, mean, outcomes, folds.published, disagreement, is_whole)


def _persistence(name: str, spread: Spread, folds: Folds) -> pl.DataFrame:
    place, apart = np.indices(spread.persistence.shape)
    origins = np.array(folds.origins)[folds.published][place]
    columns = {"origin_index": origins, "periods_apart": apart, "correlation": spread.persistence}
    return from_arrays(columns, forecaster=name)


def _own_weights(names: list[str], weights: Floats) -> Iterator[pl.DataFrame]:
    for name, own in zip(names, weights, strict=True):
        columns = {"series_index": np.arange(len(own)), "forecast_weight": own}
        yield from_arrays(columns, forecaster=name)


def _rows(name: str, mean: Floats, spread: Spread, folds: Folds) -> Iterator[pl.DataFrame]:
    """Warm-up folds have no quantiles."""
    quantiles = dict(zip(folds.published, spread.quantiles, strict=True))
    for fold, origin in enumerate(folds.origins):
        own = layers(LEVELS, quantiles[fold]) if fold in quantiles else {}
        yield from_cells({"forecast": mean[fold], **own}, forecaster=name, origin_index=origin)
