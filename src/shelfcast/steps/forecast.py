"""Runs one forecaster over every fold."""

import json

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.forecasting.backtest import FitRecord, FoldForecast, Group, backtester_for
from shelfcast.forecasting.figures import Figure, figures_of
from shelfcast.panel import EFFECTS
from shelfcast.steps.tables import from_cells, from_rows, layers, stack
from shelfcast.steps.training_set import Warehouse, one_heavy_step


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
    nothing = np.empty((0, 1), np.float32)
    folds, figures = (
        [FoldForecast(0, nothing, nothing, np.empty((0, 1, len(EFFECTS)), np.float32))],
        [],
    )
    if groups:
        backtester = backtester_for(name, Warehouse(session, training_set))
        schedule = backtester.data.folds
        folds = list(backtester.run(name, groups, schedule.origins, explain_at=schedule.final))
        figures = list(figures_of(folds[-1], backtester.data, CATALOGUE[name].per_series))
    return stack(
        forecast=[_rows(fold) for fold in folds],
        fit=[from_rows(FitRecord, (record for fold in folds for record in fold.log))],
        figure=[from_rows(Figure, figures)],
    )


def _rows(fold: FoldForecast) -> pl.DataFrame:
    grids = {"mean": fold.mean, "median": fold.median, **layers(EFFECTS, fold.effects)}
    return from_cells(grids, origin_index=fold.origin)
