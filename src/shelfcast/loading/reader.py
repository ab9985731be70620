"""Says which series are in hand, and reads their rows."""

from collections.abc import Hashable, Mapping
from copy import copy
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation
from numpy.typing import NDArray

from shelfcast.core import Calendar
from shelfcast.core.arrays import Floats, Ints
from shelfcast.core.training import Folds
from shelfcast.loading import grids
from shelfcast.loading.once import for_all_series, for_these_series
from shelfcast.loading.query import Query
from shelfcast.loading.tables import Inputs, arrays, queries_of, settings_in
from shelfcast.runtime.memory import Budget
from shelfcast.runtime.work_folder import Tables, written


class Reader:
    """Reads the inputs of a Python model. Its arrays number its series from 0."""

    def __init__(
        self,
        session: DuckDBPyConnection,
        inputs: Inputs,
        *,
        horizon: int | None = None,
    ) -> None:
        """`horizon` replaces the setting."""
        # Its own, as dbt's is in a transaction, and would not see what a model has written so far.
        self.session = session.cursor()
        self.queries = queries_of(inputs)
        self.settings = settings_in(self.relation("checked_settings"))
        if horizon:
            self.settings = self.settings.model_copy(update={"horizon": horizon})
        self.budget = Budget.of(self.settings, session)
        self.periods_in = Calendar.from_settings(self.settings)
        #: On a worker, where it writes its results.
        self.outbox: Path | None = None
        self._chosen: Ints | None = None
        self._common: dict[Hashable, Any] = {}
        self._own: dict[Hashable, Any] = {}
        periods = arrays(self.relation("int_periods").order("period_index"))
        self.periods = int((~periods["is_future"]).sum())
        self._starts = periods["period_start"].astype("datetime64[D]")
        self._lengths = periods["relative_length"]
        self._end = periods["period_end"][-1].astype("datetime64[D]") + 1

    @property
    def dates(self) -> NDArray[np.datetime64]:
        """[periods + horizon] first days."""
        return np.asarray(self._starts[: self.periods + self.settings.horizon])

    def of(self, series: Ints) -> Self:
        """Only the series with these ascending indices, on a connection that a thread can have."""
        partition = copy(self)
        partition.session, partition._chosen, partition._own = self.session.cursor(), series, {}
        return partition

    def reaching(self, horizon: int) -> Self:
        """The same series and arrays, with this horizon in place of the setting."""
        other = copy(self)
        other.settings = self.settings.model_copy(update={"horizon": horizon})
        return other

    def without_cluster(self, workers: int) -> Self:
        """The same, for work that has to stay in this process, on so many cores."""
        other = copy(self)
        other.settings = self.settings.model_copy(
            update={"dask_scheduler": None, "workers": workers}
        )
        other.budget = replace(self.budget, workers=workers)
        return other

    def also_reading(self, inputs: Inputs) -> Self:
        other = copy(self)
        other.queries = self.queries | queries_of(inputs)
        return other

    def handed_in(self, tables: Mapping[str, pa.Table]) -> Tables:
        """This partition's results, in the form in which they travel."""
        outbox = self.outbox
        return {name: written(table, outbox) if outbox else table for name, table in tables.items()}

    def relation(self, name: str) -> DuckDBPyRelation:
        return self.session.sql(self.rows(name).text)

    def rows(self, name: str) -> Query:
        return Query(self.session, self.queries[name])

    @property
    @for_these_series
    def nodes(self) -> pl.DataFrame:
        if self._chosen is None:
            return pl.DataFrame(self.relation("int_nodes").order("node_index").pl())
        return self.rows("int_nodes").frame("series_index", self._chosen, order="node_index")

    @property
    @for_these_series
    def series(self) -> pl.DataFrame:
        return self.nodes.filter(pl.col("subseries_index").is_null())

    @property
    def leaves(self) -> pl.DataFrame:
        return self.nodes.filter("is_leaf")

    @property
    def indices(self) -> Ints:
        """[series] the index that each has in the database."""
        return self.series["series_index"].to_numpy()

    @property
    @for_all_series
    def folds(self) -> Folds:
        rows = self.relation("int_folds").order("origin_index").pl()
        origins = rows["origin_index"].to_list()
        first_scored = rows.filter(pl.col("role") != "warmup")["origin_index"][0]
        trained_until = dict(zip(origins, rows["trained_index"], strict=True))
        slow = (
            self.relation("feat_activity").filter("is_slow_mover").select("period_index").distinct()
        )
        return Folds(
            origins, first_scored, trained_until, frozenset(at for (at,) in slow.fetchall())
        )

    def grid(self, table: str, column: str, nodes: pl.DataFrame, usual: float = 0) -> Floats:
        """[nodes, past periods] of one column."""
        return grids.grid(self.rows(table), column, nodes, self.periods, usual)

    def forecasts(self, rows: Query, names: list[str], *columns: str) -> Floats:
        """[columns, the named forecasters, origins, series, horizon]"""
        shape = (len(names), len(self.folds.origins), len(self.series), self.settings.horizon)
        cube = np.full((len(columns), *shape), np.nan, np.float32)
        if names:
            places = [
                f"list_position({names}, forecaster) - 1",
                f"list_position({self.folds.origins}, origin_index) - 1",
                "horizon - 1",
            ]
            named = rows.where(f"forecaster in ({str(names)[1:-1]}) and horizon <= {shape[-1]}")
            batches = named.batches("series_index", self.indices, [*places, *columns])
            for own, (name, fold, step, *values) in batches:
                cube[:, name, fold, own, step] = values
        return cube
