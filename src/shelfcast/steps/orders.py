"""Plans today's orders from the final forecast and the stock."""

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.planning.orders import plan_orders
from shelfcast.planning.replenishment import known_rmse
from shelfcast.steps.tables import arrays, finished, from_arrays
from shelfcast.steps.training_set import Warehouse


def order_plan(
    session: DuckDBPyConnection,
    training_set: DuckDBPyRelation,
    forecasts: DuckDBPyRelation,
    final_forecasts: DuckDBPyRelation,
    series_stock: DuckDBPyRelation,
) -> pa.Table:
    warehouse = Warehouse(session, training_set)
    settings, stock = warehouse.settings, arrays(series_stock.order("series_index"))
    future = arrays(final_forecasts.select("series_index, horizon, final_forecast"))
    final = np.full((len(warehouse.series), settings.horizon), np.nan)
    final[future["series_index"], future["horizon"] - 1] = future["final_forecast"]
    backtests = warehouse.ensemble_forecasts(forecasts)
    orders = plan_orders(
        final,
        known_rmse(backtests, warehouse.outcomes, warehouse.folds.final),
        stock["on_hand"] + stock["on_order"],
        stock["lead_time"],
        settings.review_period,
        settings.service_level,
    )
    table = from_arrays({"series_index": stock["series_index"], **orders._asdict()})
    is_planned = np.isfinite(orders.expected_demand) & (settings.measure == "units")
    return finished(table.filter(is_planned))
