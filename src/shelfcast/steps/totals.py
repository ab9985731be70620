"""Forecasts of totals, with intervals from the errors of those totals."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.ingest.schema import KEYS
from shelfcast.intervals import LEVELS, quantiles
from shelfcast.panel import Floats, Ints, sum_by
from shelfcast.steps.tables import from_cells
from shelfcast.steps.training_set import Warehouse


def totals(
    session: DuckDBPyConnection, training_set: DuckDBPyRelation, forecasts: DuckDBPyRelation
) -> pa.Table:
    warehouse = Warehouse(session, training_set)
    _, cube = warehouse.forecasts(forecasts.filter("forecaster = 'ensemble'"), "forecast")
    outcomes, series = warehouse.outcomes, warehouse.series
    predicted, origins = cube[0, 0].astype(float), outcomes.origins
    first = origins.index(warehouse.folds.first_scored)
    # An error is taken over the series that have both a forecast and an actual.
    errors = outcomes.actual - predicted
    tables = []
    for level in ["total", *(key for key in KEYS if series[key].count())]:
        codes, members = pd.factorize(series.assign(total="All")[level], sort=True)
        mean = _totals(predicted, codes, len(members))
        actual = _totals(outcomes.actual + 0 * errors, codes, len(members))
        sales = _totals(outcomes.sales[None], codes, len(members))[0]
        summed = replace(
            outcomes, sales=sales, given_actual=mean + _totals(errors, codes, len(members))
        )
        spread = quantiles(mean, mean, summed, range(first, len(origins)))
        for fold, own in enumerate(spread, start=first):
            grids = {
                "forecast": mean[fold],
                "actual": actual[fold],
                "error": -_totals(errors[[fold]], codes, len(members))[0],
                "naive_error": np.broadcast_to(summed.scale[fold], mean[fold].shape),
                **dict(zip(LEVELS, np.moveaxis(own, -1, 0), strict=True)),
            }
            table = from_cells(grids, level=level, origin_index=origins[fold])
            names = pa.array(members, pa.string()).take(table["series_index"])
            tables.append(table.drop_columns("series_index").append_column("member", names))
    return pa.concat_tables(tables)


def _totals(values: Floats, members: Ints, count: int) -> Floats:
    """Sums over axis 1 by member; NaN where none of its series has a value."""
    values = values.swapaxes(0, 1).astype(float)
    known = sum_by(np.isfinite(values) * 1.0, members, count)
    return np.where(known > 0, sum_by(np.nan_to_num(values), members, count), np.nan).swapaxes(0, 1)
