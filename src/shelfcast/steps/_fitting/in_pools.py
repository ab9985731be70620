"""Runs a forecaster, or finds the states, over every pool of a warehouse."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa

from shelfcast.arrays import Ints
from shelfcast.backtesting._backtester import Backtester, FitRecord, Fitter, skipped
from shelfcast.backtesting._statistics import figures_of
from shelfcast.backtesting._training import Group, TrainingSet
from shelfcast.combining._states import State, states_at
from shelfcast.forecasters._entry import Entry
from shelfcast.forecasters.catalogue import entries_for
from shelfcast.progress import Progress, say
from shelfcast.runtime._executor import executor_for
from shelfcast.runtime._threads import in_threads
from shelfcast.runtime._work_folder import kept_for, work_folder
from shelfcast.steps._fitting.fitter import ParallelFitter
from shelfcast.steps._fitting.reuse import kept_states
from shelfcast.steps._fitting.sampled import SampledLearner
from shelfcast.steps._warehouse.forecasts import member_table
from shelfcast.steps._warehouse.pools import learned_pools, learned_sample, through, wide_pools
from shelfcast.steps._warehouse.source import Warehouse
from shelfcast.steps._warehouse.tables import arrays, from_rows, stack

#: A last change to each pool's training set.
Adapt = Callable[[TrainingSet, Warehouse], TrainingSet]


@dataclass(frozen=True)
class PooledBacktest:
    #: What the log and the folder of kept fits call it.
    label: str
    name: str
    warehouse: Warehouse
    groups: list[Group]
    origins: list[int]
    explain_at: int | None
    adapt: Adapt

    @property
    def entry(self) -> Entry:
        return entries_for(self.warehouse.settings)[self.name]

    def tables(self) -> Iterator[pa.Table]:
        warehouse, entry = self.warehouse, self.entry
        session, settings = warehouse.session, warehouse.settings
        kept, folder = (
            kept_for(self.label, session, settings),
            work_folder(session, settings) / "batches",
        )
        pools = wide_pools(warehouse) if entry.on_slow_movers else learned_pools(warehouse)
        if entry.per_series and len(pools) > 1:
            pools = [self._biggest()]
            yield self._skipped_besides(pools[0])
        learner = self._learner(folder) if entry.learn_path and len(pools) > 1 else None
        with Progress(self.label, len(pools) * len(self.origins)) as progress:
            fitter = ParallelFitter(executor_for(settings), kept, learner, folder, progress)
            workers = 1 if entry.parallelism == "none" else warehouse.budget.workers
            yield from in_threads(partial(self._table, fitter), map(warehouse.of, pools), workers)
        kept.tidy(list(warehouse.dates[self.origins]))
        if reused := len(self.origins) - len(kept.missed):
            say(f"{self.label}: reused {reused} of {len(self.origins)} folds")

    def _table(self, fitter: Fitter, pool: Warehouse) -> pa.Table:
        backtester = Backtester.of(self.name, pool, fitter)
        backtester = replace(backtester, data=self.adapt(backtester.data, pool))
        results = list(backtester.run(_within(self.groups, pool), self.origins, self.explain_at))
        figures = figures_of(results[-1], backtester.data, self.entry.per_series)
        return member_table(results, figures, pool)

    def _learner(self, folder: Path) -> SampledLearner:
        warehouse = self.warehouse
        sample = warehouse.of(learned_sample(warehouse, [group.series for group in self.groups]))
        data = sample.training_set(
            on_parts=self.entry.on_parts, groups=self.entry.feature_groups, with_level=True
        )
        groups = {group.name: group for group in _within(self.groups, sample)}
        return SampledLearner(self.name, data, groups, executor_for(warehouse.settings), folder)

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


def states_in(warehouse: Warehouse) -> Ints:
    """[origins, series], found in the forecasters' own pools, so that they rest on the shapes that those saw."""
    origins, pools = warehouse.folds.origins, learned_pools(warehouse)
    kept = kept_for("states", warehouse.session, warehouse.settings)

    def of_pool(pool: Warehouse) -> list[Ints]:
        data = pool.training_set(on_parts=False, groups=())
        return [states_at(data, origin, partial(kept_states, kept)) for origin in origins]

    [(count,)] = warehouse.relation("int_series").count("*").fetchall()
    states = np.full((len(origins), count), State.young, np.int8)
    for series, found in zip(pools, through("states", warehouse, pools, of_pool), strict=True):
        states[:, series] = found
    kept.tidy(list(warehouse.dates[origins]))
    return states


def _within(groups: list[Group], pool: Warehouse) -> list[Group]:
    """With their series numbered as in the pool."""
    return [
        group
        if group.series is None
        else group._replace(series=np.flatnonzero(np.isin(pool.indices, group.series)))
        for group in groups
    ]
