"""What dbt models called, and the warehouse with the arguments of 446fbad too."""

from typing import Any, NamedTuple

import numpy as np
import polars as pl
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.arrays import Floats
from shelfcast.runtime._work_folder import Rows
from shelfcast.sql import literal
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
