"""Today's order for each series, from its final forecast and its stock."""

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.replenishment import demand_over, known_rmse, safety_stock, stockout_risk
from shelfcast.steps.tables import arrays, from_arrays
from shelfcast.steps.training_set import Warehouse

#: Less than this above a whole unit is rounding noise, and is not worth another unit.
NEGLIGIBLE_UNITS = 0.01


def order_plan(
    session: DuckDBPyConnection,
    training_set: DuckDBPyRelation,
    forecasts: DuckDBPyRelation,
    final_forecasts: DuckDBPyRelation,
    series_stock: DuckDBPyRelation,
) -> pa.Table:
    warehouse = Warehouse(session, training_set)
    settings, stock = warehouse.settings, arrays(series_stock.order("series_index"))
    _, cube = warehouse.forecasts(forecasts.filter("forecaster = 'ensemble'"), "forecast")
    future = arrays(final_forecasts.select("series_index, horizon, final_forecast"))
    final = np.full((len(warehouse.series), settings.horizon), np.nan)
    final[future["series_index"], future["horizon"] - 1] = future["final_forecast"]

    lead_time = stock["lead_time"]
    at_risk = settings.review_period + lead_time
    rmse = known_rmse(cube[0, 0], warehouse.outcomes, warehouse.folds.final)
    expected = demand_over(final, 0, at_risk)
    # What is forecast to sell nothing, being closed or inactive, needs no cushion.
    rmse = np.where(expected > 0, rmse, 0)
    safety = safety_stock(rmse, at_risk, settings.service_level)
    target, position = np.maximum(expected + safety, 0), stock["on_hand"] + stock["on_order"]
    table = from_arrays(
        {
            "series_index": stock["series_index"],
            "expected_demand": expected,
            "safety_stock": safety,
            "order_up_to": target,
            "order_quantity": np.ceil(np.maximum(target - position - NEGLIGIBLE_UNITS, 0)),
            "stockout_risk": stockout_risk(
                position, demand_over(final, 0, lead_time), rmse, lead_time
            ),
            "extended_periods": np.maximum(at_risk - settings.horizon, 0),
        }
    )
    return table.filter(np.isfinite(expected) & (settings.measure == "units"))
