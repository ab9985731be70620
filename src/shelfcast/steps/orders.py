"""Plans today's orders from the final forecast and the stock."""

from collections.abc import Iterator

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.forecasting.intervals import LEVELS
from shelfcast.panel import Ints
from shelfcast.planning.orders import Order
from shelfcast.planning.projection import Plan, Projection, plan_today
from shelfcast.progress import Progress
from shelfcast.settings import Settings
from shelfcast.steps import order_inputs as inputs
from shelfcast.steps.tables import finished, from_arrays, only_row, settings_in, step_grid
from shelfcast.steps.training_set import one_heavy_step


@one_heavy_step
def order_plan(
    session: DuckDBPyConnection,
    training_set: DuckDBPyRelation,
    forecasts: DuckDBPyRelation,
    final_forecasts: DuckDBPyRelation,
    series_stock: DuckDBPyRelation,
    persistence: DuckDBPyRelation | None = None,
) -> pa.Table:
    """One row for each series, with its projection in lists."""
    settings = settings_in(training_set)
    tables = [_rows(_no_plan(), np.empty(0, int), np.empty(0, int), np.empty(0, bool), settings)]
    if settings.measure == "units":
        if persistence is not None:
            persistence = persistence.filter("forecaster = 'ensemble' and role = 'final'")
        count = only_row(series_stock.aggregate("count(*) as count"))["count"]
        batches = list(inputs.batches(count, inputs.longest_step(final_forecasts) * len(LEVELS)))
        with Progress("orders", len(batches)) as progress:
            for series in batches:
                stock = inputs.with_defaults(inputs.rows_for(series_stock, series), settings)
                tables += _plan_batch(stock, final_forecasts, persistence, settings)
                progress.advance()
    return finished(pl.concat(tables, how="vertical_relaxed", rechunk=True))


def _plan_batch(
    stock: pl.DataFrame,
    forecasts: DuckDBPyRelation,
    persistence: DuckDBPyRelation | None,
    settings: Settings,
) -> Iterator[pl.DataFrame]:
    outlook = inputs.outlook_in(forecasts, persistence, stock, settings)
    series, steps = stock["series_index"].to_numpy(), outlook.mean.shape[1]
    final = step_grid(forecasts, series, steps, ["final_forecast"])[..., 0]
    planned = np.flatnonzero(np.isfinite(outlook.mean).all(1))
    outlook, stock = outlook.moved_to(final).take(planned), stock[planned]

    terms, has_stock = inputs.terms_in(stock), stock["on_hand"].is_not_null().to_numpy()
    longest_wait = int(terms.lead_time.max(initial=0)) + settings.review_period
    supply = inputs.supply_in(stock, max(longest_wait + outlook.year, steps))
    for plan in plan_today(outlook, supply, terms, settings.review_period, settings.horizon):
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
