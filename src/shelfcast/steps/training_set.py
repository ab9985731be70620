"""Loads the SQL features into arrays."""

import threading
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import cached_property, wraps
from typing import ParamSpec

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.families import features_in, group_of
from shelfcast.forecasting.freaks import Caps
from shelfcast.forecasting.occasions import occasions
from shelfcast.forecasting.stores import attribute_features, attribute_table
from shelfcast.forecasting.track_record import Outcomes
from shelfcast.forecasting.training import Folds, Parts, Trading, TrainingSet
from shelfcast.panel import CYCLE, PERIODS_PER_YEAR, Features, Floats, Ints, Panel, codes_of
from shelfcast.steps.tables import arrays, layers, only_row, rows_of, settings_in, spanning

_HEAVY = threading.Lock()
Arguments = ParamSpec("Arguments")


def one_heavy_step(step: Callable[Arguments, pa.Table]) -> Callable[Arguments, pa.Table]:
    """Steps that use every core take turns, whatever `threads` the host project's profile sets."""

    @wraps(step)
    def in_turn(*args: Arguments.args, **kwargs: Arguments.kwargs) -> pa.Table:
        with _HEAVY:
            return step(*args, **kwargs)

    return in_turn


class Warehouse:
    """The relations that the `training_set` model names."""

    def __init__(
        self,
        session: DuckDBPyConnection,
        training_set: DuckDBPyRelation,
        *,
        horizon: int | None = None,
        series: Ints | None = None,
    ) -> None:
        """`horizon` replaces the setting, and `series` leaves only those with these indices."""
        self.session = session
        self.settings = settings_in(training_set)
        if horizon:
            self.settings = self.settings.model_copy(update={"horizon": horizon})
        self._relations = only_row(training_set)
        nodes = self.relation("int_nodes")
        if series is None:
            self.nodes = nodes.order("node_index").pl()
        else:
            nearby = nodes.filter(spanning("series_index", series)).order("node_index").pl()
            self.nodes = nearby.filter(pl.col("series_index").is_in(series))
        self.series = self.nodes.filter(pl.col("part_index").is_null())
        self.leaves = self.nodes.filter("is_leaf")
        periods = arrays(self.relation("int_periods").order("period_index"))
        self.periods = int((~periods["is_future"]).sum())
        in_use = slice(self.periods + self.settings.horizon)
        self.dates = periods["period_start"][in_use].astype("datetime64[D]")
        self._end = periods["period_end"][in_use][-1].astype("datetime64[D]") + 1

    def relation(self, name: str) -> DuckDBPyRelation:
        return self.session.sql(f"select * from {self._relations[name]}")

    @cached_property
    def folds(self) -> Folds:
        rows = self.relation("int_folds").select("origin_index, role").order("1").fetchall()
        first_scored = min(origin for origin, role in rows if role != "warmup")
        return Folds([origin for origin, _ in rows], first_scored)

    @cached_property
    def series_trading(self) -> Trading:
        return self._trading(self.series)

    @cached_property
    def outcomes(self) -> Outcomes:
        """What was really sold, which is what every score uses."""
        grain, sales = self.settings.grain, self.grid("int_panel", "actual", self.series)
        return Outcomes(
            sales, self.folds.origins, self.settings.horizon, PERIODS_PER_YEAR[grain], CYCLE[grain]
        )

    @cached_property
    def fair_outcomes(self) -> Outcomes:
        """What would have sold without stock-outs, surprise closures and freaks.

        Weights, intervals and safety stock learn from these.
        """
        trading, demand = self.series_trading, self.grid("feat_demand", "demand", self.series)
        expected_opening = trading.open_share[:, : self.periods] * trading.usual_opening
        return replace(self.outcomes, sales=demand * expected_opening)

    def forecasts(self, rows: DuckDBPyRelation, *columns: str) -> tuple[list[str], Floats]:
        """The forecasters' names, and [columns, forecasters, origins, series, horizon]."""
        names = [name for (name,) in rows.select("forecaster").distinct().order("1").fetchall()]
        shape = (len(names), len(self.folds.origins), len(self.series), self.settings.horizon)
        cube = np.full((len(columns), *shape), np.nan, np.float32)
        if names:
            series = self.series["series_index"].to_numpy()
            places = [
                f"list_position({names}, forecaster) - 1",
                f"list_position({self.folds.origins}, origin_index) - 1",
                "horizon - 1",
            ]
            for own, (name, fold, step, *values) in rows_of(
                rows, "series_index", series, [*places, *columns]
            ):
                cube[:, name, fold, own, step] = values
        return names, cube

    def ensemble_forecasts(self, rows: DuckDBPyRelation) -> Floats:
        """[origins, series, horizon] the ensemble's means."""
        _, cube = self.forecasts(rows.filter("forecaster = 'ensemble'"), "forecast")
        return np.asarray(cube[0, 0])

    @cached_property
    def store_attributes(self) -> pl.DataFrame:
        return attribute_table(self.relation("stg_stores").pl())

    def training_set(self, *, on_parts: bool, groups: Collection[str]) -> TrainingSet:
        nodes = self.leaves if on_parts else self.series
        is_series = nodes["part_index"].count() == 0
        keys = [codes_of(nodes[key]) for key in ("category", "product_id", "store_id")]
        panel = Panel(
            grain=self.settings.grain,
            horizon=self.settings.horizon,
            dates=self.dates,
            demand=self.demand(on_parts=on_parts, smoothed=self.settings.smooth_spikes),
            level=self.grid("feat_origin", "level", nodes),
            origin=self._features("feat_origin", nodes, self.periods, groups),
            target=self._features("feat_target", nodes, len(self.dates), groups),
            calendar=self.calendar,
            attributes=attribute_features(self.store_attributes, nodes["store_id"]),
            keys=np.stack(keys, axis=1),
            is_planned=self.grid("feat_planned", "is_planned", nodes) > 0,
            occasions=self._occasions(),
            measure=self.settings.measure,
        )
        labels = {
            column: name
            for table in ("int_drivers", "int_calendar_events")
            for column, name in self.relation(table).select("column_name, name").fetchall()
        }
        return TrainingSet(
            panel,
            nodes["series_index"].to_numpy(),
            self.series_trading if is_series else self._leaf_trading,
            self.series_trading,
            self.folds,
            self.settings.window,
            labels,
            self._caps(nodes),
            self._parts(),
        )

    def demand(self, *, on_parts: bool, smoothed: bool) -> Floats:
        nodes = self.leaves if on_parts else self.series
        if smoothed:
            return self.grid("feat_activity", "smoothed_demand", nodes)
        return self.grid("int_panel", "demand", nodes)

    def grid(self, table: str, column: str, nodes: pl.DataFrame) -> Floats:
        """[nodes, past periods] of one column."""
        return self._cube(table, [column], nodes, self.periods)[..., 0]

    @cached_property
    def _leaf_trading(self) -> Trading:
        return self._trading(self.leaves)

    def _trading(self, nodes: pl.DataFrame) -> Trading:
        columns = ["actual", "is_open", "is_listed_open"]
        planned = layers(columns, self._cube("int_panel", columns, nodes, len(self.dates)))
        columns = ["is_inactive", "is_stopped", "in_scope", "usual_opening"]
        activity = layers(columns, self._cube("feat_activity", columns, nodes, self.periods))
        return Trading(
            actual=planned["actual"][:, : self.periods].copy(),
            open_share=planned["is_open"].copy(),
            is_listed_open=planned["is_listed_open"] > 0,
            is_inactive=activity["is_inactive"] > 0,
            is_stopped=activity["is_stopped"] > 0,
            in_scope=activity["in_scope"] > 0,
            usual_opening=activity["usual_opening"].copy(),
            cycle=CYCLE[self.settings.grain],
        )

    def _parts(self) -> Parts | None:
        if not self.leaves["part_index"].count():
            return None
        demand = self.grid("feat_demand", "demand", self.leaves)
        return Parts(self.leaves["series_index"].to_numpy(), demand, self._leaf_trading)

    def _caps(self, nodes: pl.DataFrame) -> Caps:
        first, last = nodes["node_index"][0], nodes["node_index"][-1]
        own = self.relation("freak_values").filter(f"node_index between {first} and {last}")
        caps = Caps(**arrays(own))
        return caps._replace(node_index=caps.node_index - first)

    def _occasions(self) -> Features:
        listed = (
            self.relation("event_days")
            .filter("day is not null")
            .aggregate("name, list(distinct day)")
            .fetchall()
        )
        return occasions(self.dates, self._end, dict(listed), self.settings.grain)

    def _features(
        self, table: str, nodes: pl.DataFrame, periods: int, groups: Collection[str]
    ) -> Features:
        features = features_in(table, self.relation(table).columns)
        names = [name for name in features if group_of(name) in groups]
        return Features(tuple(names), self._cube(table, names, nodes, periods))

    def _cube(
        self, table: str, columns: Sequence[str], nodes: pl.DataFrame, periods: int
    ) -> Floats:
        """[nodes, periods, columns], NaN where there is no row. Streamed, so it is held once."""
        cube = np.full((len(nodes), periods, len(columns)), np.nan, np.float32)
        if columns:
            rows = self.relation(table).filter(f"period_index < {periods}")
            wanted = ["period_index", *(f"({column})::float" for column in columns)]
            indices = nodes["node_index"].to_numpy()
            for own, (period, *values) in rows_of(rows, "node_index", indices, wanted):
                cube[own, period] = np.stack(values, axis=1)
        return cube

    @cached_property
    def calendar(self) -> Features:
        periods = self.relation("feat_calendar").order("period_index").pl()[: len(self.dates)]
        features = periods.select(features_in("feat_calendar", periods.columns)).cast(pl.Float32)
        return Features(tuple(features.columns), features.to_numpy())
