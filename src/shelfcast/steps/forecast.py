"""Runs one forecaster over every fold."""

import json

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.forecasting.backtest import FitRecord, FoldForecast, Group, backtester_for
from shelfcast.forecasting.extension import guide_forecasts
from shelfcast.forecasting.figures import Figure, figures_of
from shelfcast.panel import EFFECTS
from shelfcast.steps.tables import from_cells, from_rows, layers, only_row, settings_in, stack
from shelfcast.steps.training_set import Warehouse, one_heavy_step
from shelfcast.steps.what_ifs import what_if_rows, what_ifs_in


@one_heavy_step
def forecast(
    name: str,
    session: DuckDBPyConnection,
    training_set: DuckDBPyRelation,
    parameters: DuckDBPyRelation,
) -> pa.Table:
    """A forecaster that was not asked for has no parameters, and gives an empty table."""
    chosen = parameters.filter(f"forecaster = '{name}'").order("tuning_group")
    groups = [
        Group(group, None if series is None else np.array(series), json.loads(params))
        for group, series, params in chosen.select(
            "tuning_group, series_indices, params"
        ).fetchall()
    ]
    folds, figures, warehouse = [_no_forecast()], [], None
    if groups:
        warehouse = Warehouse(session, training_set)
        backtester = backtester_for(name, warehouse)
        if CATALOGUE[name].on_parts:
            backtester = backtester.with_panel(what_ifs=what_ifs_in(warehouse))
        schedule = backtester.data.folds
        folds = list(backtester.run(name, groups, schedule.origins, explain_at=schedule.final))
        figures = list(figures_of(folds[-1], backtester.data, CATALOGUE[name].per_series))
    return _table(folds, figures, warehouse)


@one_heavy_step
def forecast_further(
    session: DuckDBPyConnection, training_set: DuckDBPyRelation, reach: DuckDBPyRelation
) -> pa.Table:
    """What guides the ensemble past the horizon. Empty if the orders need nothing there."""
    horizon, steps = settings_in(training_set).horizon, only_row(reach)
    if steps["reach"] == horizon:
        return _table([_no_forecast()], [])
    warehouse = Warehouse(session, training_set, horizon=steps["reach"])
    folds = warehouse.folds
    origins = folds.scored + [folds.final] * (steps["needed_today"] > horizon)
    return _table([_no_forecast(), *guide_forecasts(warehouse, origins)], [])


def _no_forecast() -> FoldForecast:
    nothing = np.empty((0, 1), np.float32)
    return FoldForecast(0, nothing, nothing, np.empty((0, 1, len(EFFECTS)), np.float32))


def _table(
    folds: list[FoldForecast], figures: list[Figure], warehouse: Warehouse | None = None
) -> pa.Table:
    return stack(
        forecast=[_rows(fold) for fold in folds],
        fit=[from_rows(FitRecord, (record for fold in folds for record in fold.log))],
        figure=[from_rows(Figure, figures)],
        what_if=[what_if_rows(folds[-1].tried, warehouse)],
    )


def _rows(fold: FoldForecast) -> pl.DataFrame:
    grids = {"mean": fold.mean, "median": fold.median, **layers(EFFECTS, fold.effects)}
    return from_cells(grids, origin_index=fold.origin)
