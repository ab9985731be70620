"""What dbt models called, and the warehouse with the arguments of 446fbad too."""

from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
import polars as pl
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.arrays import Floats
from shelfcast.combining._extension import GUIDE
from shelfcast.combining._judgements import Judgement
from shelfcast.runtime._work_folder import Rows, _emptied, _own_folder, gathered, written
from shelfcast.sql import literal
from shelfcast.steps._fitting.in_pools import PoolWork, in_pools
from shelfcast.steps._fitting.members import Assumptions, Guide
from shelfcast.steps._ordering import plan_from
from shelfcast.steps._warehouse import grids, source
from shelfcast.steps._warehouse.forecasts import member_table
from shelfcast.steps._warehouse.query import Query
from shelfcast.steps._warehouse.tables import forecasters_in, only_row
from shelfcast.steps.ensemble import combine_members
from shelfcast.steps.forecast import _members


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
    warehouse = source.Warehouse(session, training_set)
    [member] = _members(warehouse, own)
    tables = chain([_made(warehouse, [member])], member.left_out(warehouse))
    return gathered(session, (table.drop_columns("forecaster") for table in tables))


def forecast_further(
    session: DuckDBPyConnection, training_set: DuckDBPyRelation, reach: DuckDBPyRelation
) -> Rows:
    warehouse, steps = source.Warehouse(session, training_set), only_row(reach)
    tables = [member_table([], [], None)]
    if guides := Guide.needed_for(warehouse, steps["reach"], steps["needed_today"]):
        rows = _made(warehouse, guides)
        kinds = pc.if_else(pc.equal(rows["kind"], "guide"), "forecast", "fit")
        tables.append(rows.drop_columns(["forecaster", "kind"]).append_column("kind", kinds))
    return gathered(session, tables)


def series_judgements(session: DuckDBPyConnection, training_set: DuckDBPyRelation) -> pa.Table:
    warehouse = source.Warehouse(session, training_set)
    rows = _made(warehouse, [Assumptions.of(warehouse)])
    return rows.filter(pc.field("kind") == "judgement").select(Judgement._fields)


def ensemble(
    session: DuckDBPyConnection,
    training_set: DuckDBPyRelation,
    members: DuckDBPyRelation,
    further: DuckDBPyRelation | None = None,
) -> Rows:
    warehouse = Warehouse(session, training_set)
    # Each pool has a connection of its own, which would not see a table that was only registered.
    states = _made(warehouse, [Assumptions.of(warehouse)]).filter(pc.field("kind") == "state")
    path = written(states, _emptied(_own_folder(session) / "results"))
    queries = [members.filter("kind = 'forecast'").sql_query(), f"from {literal(path)}"]
    if further is not None:
        as_guide = f"* replace ('guide' as kind), '{GUIDE}' as forecaster"
        queries.append(further.filter("kind = 'forecast'").select(as_guide).sql_query())
    outputs = session.sql(" union all by name ".join(f"({query})" for query in queries))
    return combine_members(session, training_set, outputs)


def _made(warehouse: source.Warehouse, works: Sequence[PoolWork]) -> pa.Table:
    here = warehouse.without_cluster(warehouse.budget.workers)
    return pa.concat_tables(in_pools("forecasters", here, works), promote_options="permissive")


def held_cube(
    rows: Query, columns: Sequence[str], nodes: pl.DataFrame, periods: int, room: int
) -> Floats:
    """Each pool now holds its own features, so `room` is not needed."""
    return grids.cube(rows, columns, nodes, periods)


def release_cubes() -> None:
    """A pool's features now go with the pool, so there is nothing left to release."""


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
