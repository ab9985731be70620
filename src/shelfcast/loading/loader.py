"""Assembles some series' sales and SQL features into outcomes and training sets."""

from collections.abc import Callable, Collection
from dataclasses import replace

import numpy as np
import polars as pl

from shelfcast.core import Features, Hierarchy, Panel
from shelfcast.core.arrays import Floats
from shelfcast.core.families import PROMOTION, family_of, features_in, group_of
from shelfcast.core.outcomes import Outcomes
from shelfcast.core.recurring_days import recurring_days
from shelfcast.core.store_attributes import attribute_features, attribute_table
from shelfcast.core.training import Caps, Subseries, Trading, TrainingSet
from shelfcast.loading import grids
from shelfcast.loading.once import for_all_series, for_these_series
from shelfcast.loading.reader import Reader
from shelfcast.runtime.memo import recall


class Loader(Reader):
    """Each array is loaded once, as far ahead as the calendar goes, and is cut to the horizon as it is handed out."""

    @property
    def calendar(self) -> Features:
        return self._calendar[: len(self.dates)]

    @property
    @for_all_series
    def _calendar(self) -> Features:
        periods = self.relation("feat_calendar").order("period_index").pl()
        features = periods.select(features_in("feat_calendar", periods.columns)).cast(pl.Float32)
        return Features(tuple(features.columns), features.to_numpy())

    @property
    @for_all_series
    def store_attributes(self) -> pl.DataFrame:
        return attribute_table(self.relation("stg_stores").pl())

    @property
    def series_trading(self) -> Trading:
        return self._trading(False)

    @property
    def outcomes(self) -> Outcomes:
        """What was really sold, which is what every score uses."""
        return self._outcomes(self._sold)

    @property
    def unconstrained(self) -> Outcomes:
        """What would have sold without stock-outs, surprise closures and outliers.

        Weights, intervals and safety stock learn from these.
        """
        return self._outcomes(self._unconstrained_sales)

    def store_sales(self) -> pl.DataFrame:
        return pl.DataFrame(
            self.session.sql(f"""
                select store_id, period_index, sum(actual::decimal(28, 4))::double as actual
                from ({self.queries["int_panel"]})
                join ({self.queries["int_series"]}) on node_index = series_index
                where actual is not null group by all
            """).pl()
        )

    def training_set(
        self, *, on_subseries: bool, groups: Collection[str], with_level: bool = False
    ) -> TrainingSet:
        return self._training_set(on_subseries, lambda name: group_of(name) in groups, with_level)

    def plans_and_sales(self, *, on_subseries: bool) -> TrainingSet:
        """With each period's own plans and events as its only features."""
        return self._training_set(on_subseries, lambda name: family_of(name) in ("plan", "event"))

    def with_promotions(self) -> TrainingSet:
        """The series, with the one feature that slow movers have too."""
        flags = grids.grid(
            self.rows("int_panel"), "is_promotion", self.series, len(self.dates), usual=0
        )
        bare = self.training_set(on_subseries=False, groups=())
        return bare.with_panel(target=Features((PROMOTION,), np.nan_to_num(flags)[..., None]))

    def demand(self, *, on_subseries: bool, smoothed: bool) -> Floats:
        nodes = self.leaves if on_subseries else self.series
        return self.grid("feat_smoothed" if smoothed else "int_panel", "demand", nodes)

    def _outcomes(self, sales: Floats) -> Outcomes:
        origins, horizon, periods_in = self.folds.origins, self.settings.horizon, self.periods_in
        lengths = self._lengths[: self.periods]
        return Outcomes(sales, origins, horizon, periods_in.year, periods_in.cycle, lengths=lengths)

    @property
    @for_these_series
    def _sold(self) -> Floats:
        return self.grid("int_panel", "actual", self.series)

    @property
    @for_these_series
    def _unconstrained_sales(self) -> Floats:
        trading, demand = self.series_trading, self.grid("feat_demand", "demand", self.series)
        expected_opening = trading.open_share[:, : self.periods] * trading.usual_opening
        return np.asarray(demand * expected_opening * self._lengths[: self.periods])

    def _training_set(
        self, on_subseries: bool, wanted: Callable[[str], bool], with_level: bool = False
    ) -> TrainingSet:
        of_subseries = on_subseries and self.leaves["subseries_index"].count() > 0
        bare = self._without_features(of_subseries)
        panel = replace(
            bare.panel,
            horizon=self.settings.horizon,
            level=self._level(of_subseries) if with_level else bare.panel.level,
            origin=self._features("feat_origin", of_subseries, wanted),
            target=self._features("feat_target", of_subseries, wanted),
        )
        return replace(bare, panel=panel.until(self.periods - 1))

    @for_these_series
    def _without_features(self, of_subseries: bool) -> TrainingSet:
        nodes = self._nodes(of_subseries)
        keys = [Hierarchy(nodes).codes(key) for key in ("category", "product_id", "store_id")]
        nothing = Features((), np.empty((len(nodes), len(self._starts), 0), np.float32))
        panel = Panel(
            grain=self.settings.grain,
            horizon=self.settings.horizon,
            dates=self._starts,
            demand=self.demand(on_subseries=of_subseries, smoothed=self.settings.smooth_spikes),
            level=np.broadcast_to(np.float32(np.nan), (len(nodes), self.periods)),
            origin=nothing,
            target=nothing,
            calendar=self._calendar,
            attributes=attribute_features(self.store_attributes, nodes["store_id"]),
            keys=np.stack(keys, axis=1),
            is_planned=self.grid("feat_planned", "has_plan", nodes) > 0,
            recurring_days=self._recurring_days,
            measure=self.settings.measure,
            memo=recall,
            fiscal=self.periods_in.fiscal,
        )
        return TrainingSet(
            panel,
            np.searchsorted(self.indices, nodes["series_index"].to_numpy()),
            self._trading(of_subseries),
            self.series_trading,
            self.folds,
            self.settings.window,
            self._labels,
            self._caps(nodes),
            self._subseries,
        )

    def _nodes(self, of_subseries: bool) -> pl.DataFrame:
        return self.leaves if of_subseries else self.series

    @for_these_series
    def _level(self, of_subseries: bool) -> Floats:
        rows, nodes = self.rows("feat_origin"), self._nodes(of_subseries)
        return grids.cube(rows, ["level"], nodes, self.periods)[..., 0]

    def _features(self, table: str, of_subseries: bool, wanted: Callable[[str], bool]) -> Features:
        """They are taken from those that were loaded last, if those have them all."""
        names = tuple(filter(wanted, self._feature_names[table]))
        loaded: Features | None = self._own.get((table, of_subseries))
        if loaded is None or not set(names) <= set(loaded.names):
            periods = self.periods if table == "feat_origin" else len(self._starts)
            values = grids.cube(self.rows(table), names, self._nodes(of_subseries), periods)
            values.flags.writeable = False
            loaded = self._own[table, of_subseries] = Features(names, values)
        return loaded.where(wanted)

    @for_these_series
    def _trading(self, of_subseries: bool) -> Trading:
        nodes = self._nodes(of_subseries)
        panel, activity = self.rows("int_panel"), self.rows("feat_activity")
        names = ["is_inactive", "is_stopped", "in_scope", "is_slow_mover"]
        flags = np.zeros((len(names), len(nodes), self.periods), bool)
        indices = nodes["node_index"].to_numpy()
        batches = activity.batches("node_index", indices, ["period_index", *names])
        for own, (period, *found) in batches:
            flags[:, own, period] = found
        return Trading(
            open_share=grids.grid(panel, "is_open", nodes, len(self._starts), usual=1),
            is_listed_open=grids.grid(panel, "is_listed_open", nodes, len(self._starts), usual=0)
            > 0,
            usual_opening=self.grid("feat_openings", "usual_opening", nodes, usual=1),
            cycle=self.periods_in.cycle,
            lengths=self._lengths,
            **dict(zip(names, flags, strict=True)),
        )

    @property
    @for_these_series
    def _subseries(self) -> Subseries | None:
        leaves = self.leaves
        if not leaves["subseries_index"].count():
            return None
        series = np.searchsorted(self.indices, leaves["series_index"].to_numpy())
        return Subseries(series, self.grid("feat_demand", "demand", leaves), self._trading(True))

    def _caps(self, nodes: pl.DataFrame) -> Caps:
        rows, indices = self.rows("outliers"), nodes["node_index"].to_numpy()
        batches = rows.batches("node_index", indices, Caps._fields[1:])
        return Caps.joined([Caps(own, *columns) for own, columns in batches])

    @property
    @for_all_series
    def _feature_names(self) -> dict[str, list[str]]:
        tables = ("feat_origin", "feat_target")
        return {table: features_in(table, self.relation(table).columns) for table in tables}

    @property
    @for_all_series
    def _labels(self) -> dict[str, str]:
        return {
            column: name
            for table in ("int_drivers", "int_calendar_events")
            for column, name in self.relation(table).select("column_name, name").fetchall()
        }

    @property
    @for_all_series
    def _recurring_days(self) -> Features:
        days = self.relation("event_days").filter("day is not null")
        listed = days.aggregate("name, list(distinct day)").fetchall()
        own = self.relation("int_recurring_events").select("label, days").fetchall()
        holidays = days.filter("source = 'holiday' and calendar is null").select("day").fetchall()
        return recurring_days(
            self._starts,
            self._end,
            dict(listed),
            self.settings.grain,
            own_events=dict(own),
            holidays=[day for (day,) in holidays],
        )
