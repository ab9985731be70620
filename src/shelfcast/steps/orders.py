"""Plans today's orders from the final forecast and the stock."""

from collections.abc import Iterator

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.arrays import Ints
from shelfcast.core import LEVELS
from shelfcast.planning.orders import Order
from shelfcast.planning.paths import Persistence
from shelfcast.planning.projection import Plan, Projection, plan_today
from shelfcast.runtime._turns import one_heavy_step
from shelfcast.runtime._work_folder import Rows, gathered
from shelfcast.settings import Settings
from shelfcast.steps._warehouse import order_inputs as inputs
from shelfcast.steps._warehouse.pools import through
from shelfcast.steps._warehouse.query import Query
from shelfcast.steps._warehouse.source import Warehouse
from shelfcast.steps._warehouse.tables import finished, from_arrays, only_row


@one_heavy_step
def order_plan(
    session: DuckDBPyConnection,
    training_set: DuckDBPyRelation,
    forecasts: DuckDBPyRelation,
    final_forecasts: DuckDBPyRelation,
    series_stock: DuckDBPyRelation,
    persistence: DuckDBPyRelation | None = None,
) -> Rows:
    """One row for each series, with its projection in lists."""
    warehouse = Warehouse(session, training_set)
    settings, nothing = warehouse.settings, np.empty(0, int)
    columns = _rows(_no_plan(), nothing, nothing, np.empty(0, bool), settings)
    if settings.measure != "units":
        return finished(columns)
    if persistence is not None:
        persistence = persistence.filter("forecaster = 'ensemble' and role = 'final'")
    curve, steps = inputs.persistence_in(persistence), inputs.longest_step(final_forecasts)
    queries = series_stock.sql_query(), final_forecasts.sql_query()

    def plan(batch: Warehouse) -> pa.Table:
        stock, rows = map(batch.query, queries)
        given = inputs.with_defaults(stock.frame("series_index", batch.indices), settings)
        tables = [columns, *_plans(given, rows, steps, curve, settings)]
        return finished(pl.concat(tables, how="vertical_relaxed", rechunk=True))

    series = np.arange(only_row(series_stock.aggregate("count(*) as count"))["count"])
    batches = inputs.batches(series, steps * len(LEVELS), warehouse.budget.workers)
    return gathered(session, through("orders", warehouse, batches, plan))


def _plans(
    stock: pl.DataFrame,
    forecasts: Query,
    steps: int,
    persistence: Persistence,
    settings: Settings,
) -> Iterator[pl.DataFrame]:
    outlook = inputs.outlook_in(forecasts, steps, persistence, stock, settings)
    series = stock["series_index"].to_numpy()
    final = forecasts.by_step(series, steps, ["final_forecast"])[..., 0]
    planned = np.flatnonzero(np.isfinite(outlook.mean).all(1))
    outlook, stock = outlook.moved_to(final).take(planned), stock[planned]

    terms, has_stock = inputs.terms_in(stock), stock["on_hand"].is_not_null().to_numpy()
    longest_wait = int(terms.lead_time.max(initial=0)) + settings.review_period
    supply = inputs.supply_in(stock, max(longest_wait + outlook.year, steps))
    periods = settings.review_period, settings.horizon
    for plan in plan_today(outlook, supply, terms, *periods, has_stock=bool(has_stock.any())):
        own = plan.series
        yield _rows(plan, series[planned][own], terms.lead_time[own], has_stock[own], settings)


def _rows(
    plan: Plan, series: Ints, lead_time: Ints, has_stock: np.ndarray, settings: Settings
) -> pl.DataFrame:
    order = plan.order
    levels = from_arrays(
        {
            "series_index": series,
            "expected_demand": order.expected_demand,
            "safety_stock": order.order_up_to - order.expected_demand,
            "order_up_to": order.order_up_to,
            "service_level": order.service_level,
            "extended_periods": (lead_time + settings.review_period - settings.horizon).clip(0),
        }
    )
    from_stock = from_arrays(
        {
            "needed_units": order.needed_units,
            "order_quantity": order.order_quantity,
            "stockout_risk": plan.stockout_risk,
            "runs_out_step": plan.runs_out_step,
            "excess_units": plan.excess_units,
        }
    ).with_columns(
        pl.Series(f"projected_{name}", values).arr.to_list()
        for name, values in plan.projection._asdict().items()
    )
    return levels.hstack(from_stock.select(pl.when(pl.Series(has_stock)).then(pl.all())))


def _no_plan() -> Plan:
    """It gives the table its columns and types when there are no orders."""
    nothing = np.empty(0)
    order = Order._make(nothing for _ in Order._fields)
    projection = Projection._make(np.empty((0, 1)) for _ in Projection._fields)
    return Plan(np.empty(0, int), order, projection, nothing, nothing, nothing)
