"""Plans today's orders from the final forecast and the stock."""

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.forecasting.intervals import LEVELS
from shelfcast.panel import Floats
from shelfcast.planning.orders import deviation_from, plan_orders
from shelfcast.steps.tables import arrays, finished, from_arrays
from shelfcast.steps.training_set import Warehouse


def order_plan(
    session: DuckDBPyConnection,
    training_set: DuckDBPyRelation,
    forecasts: DuckDBPyRelation,
    final_forecasts: DuckDBPyRelation,
    series_stock: DuckDBPyRelation,
    persistence: DuckDBPyRelation | None = None,
) -> pa.Table:
    """Without `persistence`, errors are taken to be independent."""
    warehouse = Warehouse(session, training_set)
    settings, stock = warehouse.settings, arrays(series_stock.order("series_index"))
    future = arrays(final_forecasts)

    def grid(column: str) -> Floats:
        values = np.full((len(warehouse.series), settings.horizon), np.nan)
        values[future["series_index"], future["horizon"] - 1] = future[column]
        return values

    correlations = np.ones(1)
    if persistence is not None:
        correlations = arrays(persistence.order("periods_apart"))["correlation"]
    orders = plan_orders(
        grid("final_forecast"),
        deviation_from(grid("forecast"), np.stack([grid(name) for name in LEVELS], axis=-1)),
        correlations,
        stock["on_hand"] + stock["on_order"],
        stock["lead_time"],
        settings.review_period,
        settings.service_level,
    )
    table = from_arrays({"series_index": stock["series_index"], **orders._asdict()})
    is_planned = np.isfinite(orders.expected_demand) & (settings.measure == "units")
    return finished(table.filter(is_planned))
