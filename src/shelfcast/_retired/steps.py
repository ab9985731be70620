"""What dbt models called, and the warehouse with the arguments of 446fbad too."""

from typing import Any, NamedTuple

import numpy as np
import polars as pl
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.arrays import Floats
from shelfcast.runtime._work_folder import Rows
from shelfcast.sql import literal
from shelfcast.steps._ordering import plan_from
from shelfcast.steps._warehouse import source
from shelfcast.steps._warehouse.forecasts import member_table
from shelfcast.steps._warehouse.query import Query
from shelfcast.steps._warehouse.tables import forecasters_in
from shelfcast.steps.forecast import forecast_members


class Member(NamedTuple):
    series_index: int
    tuning_group: str


def forecast(
    name: str,
    session: DuckDBPyConnection,
    training_set: DuckDBPyRelation,
    parameters: DuckDBPyRelation,
) -> Rows:
    """A forecaster that was not asked for has no parameters, and gives an empty table."""
    own = parameters.filter(f"forecaster = {literal(name)}")
    if not forecasters_in(own):
        return member_table([], [], None)
    rows = forecast_members(session, training_set, own)
    if isinstance(rows, DuckDBPyRelation):
        return rows.select("* exclude (forecaster)")
    return rows.drop_columns("forecaster")


class Warehouse(source.Warehouse):
    def forecasts(self, rows: Any, names: Any = None, *columns: str) -> Any:
        """Given a relation and columns, it finds the forecasters' names and returns those too."""
        if isinstance(rows, Query):
            return super().forecasts(rows, names, *columns)
        found, wanted = forecasters_in(rows), filter(None, [names, *columns])
        return found, super().forecasts(self.query(rows.sql_query()), found, *wanted)

    def demand(
        self, nodes: Any = None, smoothed: bool = False, *, on_parts: bool = False
    ) -> Floats:
        if nodes is None:
            return super().demand(on_parts=on_parts, smoothed=smoothed)
        indices, chosen = np.unique(np.asarray(nodes["node_index"]), return_inverse=True)
        own = self.nodes.filter(pl.col("node_index").is_in(indices.tolist()))
        return self.grid("feat_smoothed" if smoothed else "int_panel", "demand", own)[chosen]


def order_plan(
    session: DuckDBPyConnection,
    training_set: DuckDBPyRelation,
    forecasts: DuckDBPyRelation,
    final_forecasts: DuckDBPyRelation,
    series_stock: DuckDBPyRelation,
    persistence: DuckDBPyRelation | None = None,
) -> Rows:
    """It withholds and corrects nothing, and orders as the forecast's first period starts."""
    periods = (
        source.Warehouse(session, training_set).relation("int_periods").filter("not is_future")
    )
    no_persistence = (
        "select '' as forecaster, '' as role, 0 as periods_apart, 0.0::double as correlation"
    )
    relations = {
        "training_set": training_set,
        "int_forecasts": forecasts,
        "int_order_forecasts": final_forecasts,
        "int_series_stock": series_stock,
        "int_error_persistence": session.sql(no_persistence)
        if persistence is None
        else persistence,
        "stock_simulation": series_stock.limit(0).select(
            "series_index, '' as kind, 1 as bias, 1 as spread"
        ),
        "int_sales_end": periods.aggregate(
            "max(period_end) as last_day, [1, 1, 1, 1, 1, 1, 1] as weekday_sales"
        ),
        "int_withheld_orders": series_stock.limit(0).select(
            "series_index, '' as withheld_for, false as has_bad_sales, false as is_count_unusable"
        ),
    }
    return plan_from(session, {name: each.sql_query() for name, each in relations.items()})
