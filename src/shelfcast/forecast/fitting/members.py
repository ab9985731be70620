"""What the forecasters make of one partition: each one's backtest, the extension's, and what they assumed."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

import numpy as np

from shelfcast.core.training import Group, TrainingSet
from shelfcast.forecast.backtest.backtester import (
    Backtester,
    FoldResult,
    data_for,
    skipped,
)
from shelfcast.forecast.backtest.statistics import figures_of
from shelfcast.forecast.ensemble.extension import EXTENDER, as_extension
from shelfcast.forecast.ensemble.judgements import Judgement, judgements
from shelfcast.forecast.ensemble.states import states_at
from shelfcast.forecast.fitting.fitter import ParallelFitter
from shelfcast.forecast.fitting.in_partitions import Made, Partitioning
from shelfcast.forecast.fitting.reuse import CachedArrays, Digests
from shelfcast.forecast.fitting.sampled import Learners, train_on_sample
from shelfcast.forecast.tables.members import extension_tables, fit_rows, member_tables, state_table
from shelfcast.forecast.tables.what_ifs import what_ifs_in
from shelfcast.forecasters.catalogue import CATALOGUE, entries_for
from shelfcast.forecasters.entry import Entry
from shelfcast.loading.loader import Loader
from shelfcast.loading.partitions import (
    biggest_partition,
    fitted_at,
    learned_partitions,
    wide_partitions,
)
from shelfcast.loading.tables import as_tables, from_rows, renumbered
from shelfcast.runtime.cache import Cache
from shelfcast.runtime.executor import executor_for
from shelfcast.runtime.progress import Progress
from shelfcast.runtime.work_folder import Tables, batches_folder, cache_for


@dataclass(frozen=True)
class Backtest:
    """One forecaster at some origins."""

    #: What the log and the folder of cached fits call it.
    label: str
    entry: Entry
    groups: list[Group]
    origins: list[int]
    cache: Cache
    folder: Path
    learners: Learners | None = None

    @classmethod
    def of(
        cls, label: str, name: str, loader: Loader, groups: list[Group], origins: list[int]
    ) -> Self:
        session, settings = loader.session, loader.settings
        cache, folder = cache_for(label, session, settings), batches_folder(session, settings)
        return cls(label, entries_for(settings)[name], groups, origins, cache, folder)

    def run(
        self, data: TrainingSet, partition: Loader, digests: Digests, explain_at: int | None
    ) -> list[FoldResult]:
        executor = executor_for(partition.settings)
        most = partition.settings.max_series_per_forecaster
        with Progress(self.label, len(self.origins)) as progress:
            fitter = ParallelFitter(
                executor, self.cache, self.learners, self.folder, progress, digests
            )
            backtester = Backtester(self.label, self.entry, data, most, fitter)
            return list(backtester.run(_within(self.groups, partition), self.origins, explain_at))

    @property
    def partitioning(self) -> Partitioning:
        if self.entry.per_series:
            return biggest_partition
        return wide_partitions if self.entry.on_slow_movers else learned_partitions

    def reuse(self) -> str:
        """For the log, once it has run."""
        reused, folds = sum(self.cache.was_found.values()), len(self.cache.was_found)
        done = f"reused {reused} of {folds}" if reused else f"fitted all {folds}"
        in_partitions = ", counting each pool's" if folds > len(self.origins) else ""
        return f"{done} folds{in_partitions}"


class Member(Backtest):
    def trained_on(self, sample: Loader) -> Self:
        """With its global learner, if it has one, trained once for all the partitions."""
        if not self.entry.learn_path:
            return self
        session, settings = sample.session, sample.settings
        data, groups = data_for(self.entry, sample), _within(self.groups, sample)
        executor = executor_for(settings)
        cache = cache_for(f"{self.label}.trained", session, settings)
        learners = train_on_sample(self.label, data, groups, executor, cache, self.folder)
        return replace(self, learners=learners)

    def __call__(self, partition: Loader, digests: Digests) -> Made:
        data = data_for(self.entry, partition)
        if self.entry.on_subseries:
            data = data.with_panel(what_ifs=what_ifs_in(partition))
        results = self.run(data, partition, digests, partition.folds.final)
        figures = figures_of(results[-1], data, self.entry.per_series)
        rows = member_tables(self.label, results, figures, partition)
        failures = [
            each.reason for fold in results for each in fold.log if each.status == "fallback"
        ]
        if failures and self.label in partition.settings.own_forecasters:
            remark = f"Your forecaster {self.label} failed: {failures[-1]}."
            return Made(rows, f"{remark} fct_fit_log lists each failure.")
        return Made(rows)

    def left_out(self, loader: Loader) -> Tables:
        """The log of the series that are in none of its partitions, as it fits only the biggest."""
        if not self.entry.per_series:
            return {}
        [biggest], most = biggest_partition(loader), loader.settings.max_series_per_forecaster
        series, origins = fitted_at(loader)
        is_out = np.isin(series, biggest, invert=True)
        pairs = zip(origins[is_out].tolist(), series[is_out].tolist(), strict=True)
        return as_tables(
            fits=[fit_rows(self.label, (skipped(origin, each, most) for origin, each in pairs))]
        )


@dataclass(frozen=True)
class Extension(Backtest):
    """What carries the ensemble on past the horizon."""

    reach: int = 0

    @classmethod
    def needed_for(cls, loader: Loader, reach: int, needed_today: int) -> list[Self]:
        """One extension, or an empty list if the orders need nothing there."""
        settings, folds = loader.settings, loader.folds
        origins = folds.scored + [folds.final] * (needed_today > settings.horizon)
        if reach == settings.horizon or not origins:
            return []
        params = {**CATALOGUE[EXTENDER].defaults, **settings.forecaster_params.get(EXTENDER, {})}
        extension = cls.of("beyond the horizon", EXTENDER, loader, [Group.of_all(params)], origins)
        return [replace(extension, reach=reach)]

    def __call__(self, partition: Loader, digests: Digests) -> Made:
        data = as_extension(data_for(self.entry, partition.reaching(self.reach)))
        return Made(extension_tables(EXTENDER, self.run(data, partition, digests, None), partition))


@dataclass(frozen=True)
class Assumptions:
    """Each series' states and judgements, which rest on the shapes that the forecasters saw."""

    cache: Cache

    @classmethod
    def of(cls, loader: Loader) -> Self:
        return cls(cache_for("states", loader.session, loader.settings))

    @property
    def partitioning(self) -> Partitioning:
        return learned_partitions

    def __call__(self, partition: Loader, digests: Digests) -> Made:
        data, memo = partition.training_set(on_subseries=False, groups=()), CachedArrays(self.cache)
        states = np.array([states_at(data, origin, memo) for origin in partition.folds.origins])
        judged = from_rows(
            Judgement, judgements(data, partition.plans_and_sales(on_subseries=True))
        )
        return Made(
            as_tables(
                states=[state_table(states, partition)],
                judgements=[renumbered(judged, partition.indices)],
            )
        )


def _within(groups: list[Group], partition: Loader) -> list[Group]:
    """With their series numbered as in the partition."""
    return [
        group
        if group.series is None
        else group._replace(series=np.flatnonzero(np.isin(partition.indices, group.series)))
        for group in groups
    ]
