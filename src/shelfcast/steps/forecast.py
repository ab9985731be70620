"""Runs one forecaster over every fold, a pool of series at a time."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.arrays import Ints
from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.forecasting.backtest import (
    Backtester,
    FitRecord,
    FoldForecast,
    backtester_for,
    skipped,
)
from shelfcast.forecasting.executor import executor_for
from shelfcast.forecasting.extension import GUIDE, guide_of
from shelfcast.forecasting.figures import Figure, figures_of
from shelfcast.forecasting.sampled import SampledLearner
from shelfcast.forecasting.threads import in_threads
from shelfcast.forecasting.training import Group
from shelfcast.panel import EFFECTS
from shelfcast.progress import Progress, say
from shelfcast.steps.pools import learned_pools, learned_sample, wide_pools
from shelfcast.steps.tables import (
    arrays,
    from_cells,
    from_rows,
    layers,
    only_row,
    renumbered,
    settings_in,
    stack,
)
from shelfcast.steps.training_set import Warehouse
from shelfcast.steps.turns import one_heavy_step
from shelfcast.steps.what_ifs import what_if_rows, what_ifs_in
from shelfcast.steps.work import Rows, gathered, kept_for, work_folder


def forecast(
    name: str,
    session: DuckDBPyConnection,
    training_set: DuckDBPyRelation,
    parameters: DuckDBPyRelation,
) -> Rows:
    """A forecaster that was not asked for has no parameters, and gives an empty table."""
    chosen = parameters.filter(f"forecaster = '{name}'").order("tuning_group")
    groups = [
        Group(group, None if series is None else np.array(series), json.loads(params))
        for group, series, params in chosen.select(
            "tuning_group, series_indices, params"
        ).fetchall()
    ]
    if not groups:
        return _table([])
    warehouse = Warehouse(session, training_set)
    folds = warehouse.folds

    def with_what_ifs(backtester: Backtester, pool: Warehouse) -> Backtester:
        what_ifs = what_ifs_in(pool) if CATALOGUE[name].on_parts else None
        return backtester.with_panel(what_ifs=what_ifs)

    return _Run(name, name, warehouse, groups, folds.origins, folds.final, with_what_ifs).rows()


def forecast_further(
    session: DuckDBPyConnection, training_set: DuckDBPyRelation, reach: DuckDBPyRelation
) -> Rows:
    """What guides the ensemble past the horizon. Empty if the orders need nothing there."""
    settings, steps = settings_in(training_set), only_row(reach)
    if steps["reach"] == settings.horizon:
        return _table([])
    warehouse = Warehouse(session, training_set, horizon=steps["reach"])
    folds = warehouse.folds
    origins = folds.scored + [folds.final] * (steps["needed_today"] > settings.horizon)
    if not origins:
        return _table([])
    params = {**CATALOGUE[GUIDE].defaults, **settings.forecaster_params.get(GUIDE, {})}
    groups = [Group("all", None, params)]
    return _Run(
        "further", GUIDE, warehouse, groups, origins, None, lambda each, _: guide_of(each)
    ).rows()


@dataclass(frozen=True)
class _Run:
    label: str
    name: str
    warehouse: Warehouse
    groups: list[Group]
    origins: list[int]
    explain_at: int | None
    #: A last change to each pool's backtester.
    adapted: Callable[[Backtester, Warehouse], Backtester]

    @one_heavy_step
    def rows(self) -> Rows:
        return gathered(self.warehouse.session, self._tables())

    def _tables(self) -> Iterator[pa.Table]:
        warehouse, entry = self.warehouse, CATALOGUE[self.name]
        session, settings = warehouse.session, warehouse.settings
        kept = kept_for(self.label, session, settings)
        folder = work_folder(session, settings) / "batches"
        pools = wide_pools(warehouse) if entry.on_slow_movers else learned_pools(warehouse)
        if entry.per_series and len(pools) > 1:
            pools = [self._biggest()]
            yield self._skipped_besides(pools[0])
        learner = self._learner() if entry.learn_path and len(pools) > 1 else None
        if learner:
            learner.folder = folder

        def run(pool: Warehouse) -> pa.Table:
            backtester = self.adapted(backtester_for(self.name, pool), pool)
            backtester = replace(
                backtester, kept=kept, learner=learner, folder=folder, progress=progress
            )
            groups = _within(self.groups, pool)
            folds = list(
                backtester.run(self.name, groups, self.origins, explain_at=self.explain_at)
            )
            figures = list(figures_of(folds[-1], backtester.data, entry.per_series))
            return _table(folds, figures, pool, self.explain_at)

        with Progress(self.label, len(pools) * len(self.origins)) as progress:
            workers = 1 if entry.parallelism == "none" else warehouse.budget.workers
            yield from in_threads(run, map(warehouse.of, pools), workers)
        kept.tidy(list(warehouse.dates[self.origins]))
        if reused := len(self.origins) - len(kept.missed):
            say(f"{self.label}: reused {reused} of {len(self.origins)} folds")

    def _learner(self) -> SampledLearner:
        warehouse, entry = self.warehouse, CATALOGUE[self.name]
        sample = warehouse.of(learned_sample(warehouse, [group.series for group in self.groups]))
        return SampledLearner(
            self.name,
            sample.training_set(
                on_parts=entry.on_parts, groups=entry.feature_groups, with_level=True
            ),
            {group.name: group for group in _within(self.groups, sample)},
            executor_for(warehouse.settings),
        )

    def _biggest(self) -> Ints:
        """Twice as many as will be fitted, since these sizes still have their freak values in."""
        most = 2 * self.warehouse.settings.max_series_per_forecaster
        return np.unique(self._in_scope(f"size_rank <= {most}")["node_index"])

    def _skipped_besides(self, series: Ints) -> pa.Table:
        rows, most = self._in_scope("true"), self.warehouse.settings.max_series_per_forecaster
        is_skipped = np.isin(rows["node_index"], series, invert=True)
        pairs = zip(rows["period_index"][is_skipped], rows["node_index"][is_skipped], strict=True)
        records = (skipped(int(origin), int(each), most) for origin, each in pairs)
        return stack(fit=[from_rows(FitRecord, records)])

    def _in_scope(self, condition: str) -> dict[str, np.ndarray]:
        series = self.warehouse.relation("int_series").select("series_index as node_index")
        at_origins = self.warehouse.relation("feat_activity").filter(
            f"in_scope and not is_slow_mover and period_index in {self.origins} and {condition}"
        )
        return arrays(at_origins.join(series, "node_index").select("node_index, period_index"))


def _within(groups: list[Group], pool: Warehouse) -> list[Group]:
    """With their series numbered as in the pool."""
    return [
        group
        if group.series is None
        else group._replace(series=np.flatnonzero(np.isin(pool.indices, group.series)))
        for group in groups
    ]


def _table(
    folds: list[FoldForecast],
    figures: list[Figure] | None = None,
    pool: Warehouse | None = None,
    explained: int | None = None,
) -> pa.Table:
    """With no folds, only the columns."""
    nothing = np.empty((0, 1), np.float32)
    no_fold = FoldForecast(0, nothing, nothing, np.empty((0, 1, len(EFFECTS)), np.float32))
    series = np.empty(0, int) if pool is None else pool.indices
    forecasts = [_rows(no_fold, True), *(_rows(fold, fold.origin == explained) for fold in folds)]
    log = from_rows(FitRecord, (record for fold in folds for record in fold.log))
    return stack(
        forecast=[renumbered(rows, series) for rows in forecasts],
        fit=[renumbered(log, series)],
        figure=[renumbered(from_rows(Figure, figures or []), series)],
        what_if=[what_if_rows(folds[-1].tried if folds else None, pool)],
    )


def _rows(fold: FoldForecast, with_effects: bool) -> pl.DataFrame:
    effects = layers(EFFECTS, fold.effects) if with_effects else {}
    return from_cells(
        {"mean": fold.mean, "median": fold.median, **effects}, origin_index=fold.origin
    )
