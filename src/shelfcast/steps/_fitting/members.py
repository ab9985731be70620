"""What the forecasters make of one pool: each one's backtest, the guide's, and what they assumed."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

import numpy as np
import pyarrow as pa

from shelfcast.backtesting._backtester import Backtester, FitRecord, FoldResult, data_for, skipped
from shelfcast.backtesting._statistics import figures_of
from shelfcast.backtesting._training import Group, TrainingSet
from shelfcast.combining._extension import GUIDE, as_guide
from shelfcast.combining._judgements import Judgement, judgements
from shelfcast.combining._states import states_at
from shelfcast.forecasters._entry import Entry
from shelfcast.forecasters.catalogue import CATALOGUE, entries_for
from shelfcast.progress import Progress
from shelfcast.runtime._cache import Kept
from shelfcast.runtime._executor import executor_for
from shelfcast.runtime._work_folder import batches_folder, kept_for
from shelfcast.steps._fitting.fitter import ParallelFitter
from shelfcast.steps._fitting.in_pools import Made, Pooling
from shelfcast.steps._fitting.reuse import Digests, KeptArrays
from shelfcast.steps._fitting.sampled import SampledLearner, Trained
from shelfcast.steps._warehouse.forecasts import guide_table, member_table, state_table
from shelfcast.steps._warehouse.pools import (
    biggest_pool,
    fitted_at,
    learned_pools,
    wide_pools,
)
from shelfcast.steps._warehouse.source import Warehouse
from shelfcast.steps._warehouse.tables import from_rows, named, renumbered, stack
from shelfcast.steps._warehouse.what_ifs import what_ifs_in


@dataclass(frozen=True)
class Backtest:
    """One forecaster at some origins."""

    #: What the log and the folder of kept fits call it.
    label: str
    entry: Entry
    groups: list[Group]
    origins: list[int]
    kept: Kept
    folder: Path
    learner: Trained | None = None

    @classmethod
    def of(
        cls, label: str, name: str, warehouse: Warehouse, groups: list[Group], origins: list[int]
    ) -> Self:
        session, settings = warehouse.session, warehouse.settings
        kept, folder = kept_for(label, session, settings), batches_folder(session, settings)
        return cls(label, entries_for(settings)[name], groups, origins, kept, folder)

    def run(
        self, data: TrainingSet, pool: Warehouse, digests: Digests, explain_at: int | None
    ) -> list[FoldResult]:
        executor, most = executor_for(pool.settings), pool.settings.max_series_per_forecaster
        with Progress(self.label, len(self.origins)) as progress:
            fitter = ParallelFitter(
                executor, self.kept, self.learner, self.folder, progress, digests
            )
            backtester = Backtester(self.label, self.entry, data, most, fitter)
            return list(backtester.run(_within(self.groups, pool), self.origins, explain_at))

    @property
    def pooling(self) -> Pooling:
        if self.entry.per_series:
            return biggest_pool
        return wide_pools if self.entry.on_slow_movers else learned_pools

    def reuse(self) -> str:
        """For the log, once it has run."""
        reused, folds = sum(self.kept.was_found.values()), len(self.kept.was_found)
        done = f"reused {reused} of {folds}" if reused else f"fitted all {folds}"
        in_pools = ", counting each pool's" if folds > len(self.origins) else ""
        return f"{done} folds{in_pools}"


class Member(Backtest):
    def trained_on(self, sample: Warehouse) -> Self:
        """With its global learner, if it has one, trained once for all the pools."""
        if not self.entry.learn_path:
            return self
        session, settings = sample.session, sample.settings
        learner = SampledLearner(
            self.label,
            data_for(self.entry, sample),
            {group.name: group for group in _within(self.groups, sample)},
            executor_for(settings),
            self.folder,
            kept=kept_for(f"{self.label}.trained", session, settings),
        )
        return replace(self, learner=learner.trained(self.origins))

    def __call__(self, pool: Warehouse, digests: Digests) -> Made:
        data = data_for(self.entry, pool)
        if self.entry.on_parts:
            data = data.with_panel(what_ifs=what_ifs_in(pool))
        results = self.run(data, pool, digests, pool.folds.final)
        figures = figures_of(results[-1], data, self.entry.per_series)
        rows = named(member_table(results, figures, pool), self.label)
        failures = [
            each.reason for fold in results for each in fold.log if each.status == "fallback"
        ]
        if failures and self.label in pool.settings.own_forecasters:
            remark = f"Your forecaster {self.label} failed: {failures[-1]}."
            return Made(rows, f"{remark} fct_fit_log lists each failure.")
        return Made(rows)

    def left_out(self, warehouse: Warehouse) -> Iterator[pa.Table]:
        """The log of the series that are in none of its pools, as it fits only the biggest."""
        if self.entry.per_series:
            [biggest], most = biggest_pool(warehouse), warehouse.settings.max_series_per_forecaster
            series, origins = fitted_at(warehouse)
            is_out = np.isin(series, biggest, invert=True)
            pairs = zip(origins[is_out].tolist(), series[is_out].tolist(), strict=True)
            log = from_rows(FitRecord, (skipped(origin, each, most) for origin, each in pairs))
            yield named(stack(fit=[log]), self.label)


@dataclass(frozen=True)
class Guide(Backtest):
    """What carries the ensemble on past the horizon."""

    reach: int = 0

    @classmethod
    def needed_for(cls, warehouse: Warehouse, reach: int, needed_today: int) -> list[Self]:
        """One guide, or an empty list if the orders need nothing there."""
        settings, folds = warehouse.settings, warehouse.folds
        origins = folds.scored + [folds.final] * (needed_today > settings.horizon)
        if reach == settings.horizon or not origins:
            return []
        params = {**CATALOGUE[GUIDE].defaults, **settings.forecaster_params.get(GUIDE, {})}
        guide = cls.of("further", GUIDE, warehouse, [Group.of_all(params)], origins)
        return [replace(guide, reach=reach)]

    def __call__(self, pool: Warehouse, digests: Digests) -> Made:
        data = as_guide(data_for(self.entry, pool.reaching(self.reach)))
        return Made(named(guide_table(self.run(data, pool, digests, None), pool), GUIDE))


@dataclass(frozen=True)
class Assumptions:
    """Each series' states and judgements. In the forecasters' own pools, they rest on the shapes that those saw."""

    kept: Kept

    @classmethod
    def of(cls, warehouse: Warehouse) -> Self:
        return cls(kept_for("states", warehouse.session, warehouse.settings))

    @property
    def pooling(self) -> Pooling:
        return learned_pools

    def __call__(self, pool: Warehouse, digests: Digests) -> Made:
        data, memo = pool.training_set(on_parts=False, groups=()), KeptArrays(self.kept)
        states = np.array([states_at(data, origin, memo) for origin in pool.folds.origins])
        judged = from_rows(Judgement, judgements(data, pool.plans_and_sales(on_parts=True)))
        return Made(
            stack(state=[state_table(states, pool)], judgement=[renumbered(judged, pool.indices)])
        )


def _within(groups: list[Group], pool: Warehouse) -> list[Group]:
    """With their series numbered as in the pool."""
    return [
        group
        if group.series is None
        else group._replace(series=np.flatnonzero(np.isin(pool.indices, group.series)))
        for group in groups
    ]
