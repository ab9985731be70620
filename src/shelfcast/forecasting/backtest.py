"""Runs a forecaster at each origin: splits the work, reuses kept fits, and adds parts up to series."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np

from shelfcast.arrays import Floats, Ints
from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.forecasters.protocol import Statistic
from shelfcast.forecasting.executor import Executor, executor_for
from shelfcast.forecasting.fingerprints import fingerprint, of_history, of_what_ifs
from shelfcast.forecasting.fits import Fit, Job, packed, run_job, unpacked
from shelfcast.forecasting.kept import Kept
from shelfcast.forecasting.parcels import Held, Parcel
from shelfcast.forecasting.parts import add_up, newcomers, range_factors
from shelfcast.forecasting.sampled import SampledLearner
from shelfcast.forecasting.training import Group, Source, TrainingSet
from shelfcast.forecasting.what_ifs import Tried, as_sales
from shelfcast.panel import EFFECTS, WhatIfs
from shelfcast.progress import Progress

SERIES_PER_JOB = 5


class FitRecord(NamedTuple):
    origin_index: int
    series_index: int | None
    status: str
    reason: str | None
    seconds: float


@dataclass
class FoldForecast:
    """Arrays of [series, horizon]; NaN for a series that was not forecast."""

    origin: int
    mean: Floats
    median: Floats
    effects: Floats
    log: list[FitRecord] = field(default_factory=list)
    #: Each with its group's name and the nodes that were fitted.
    statistics: list[tuple[str, Ints, Statistic]] = field(default_factory=list)
    tried: Tried | None = None


class _Fold(NamedTuple):
    origin: int
    explain: bool
    #: Its jobs. Each is a group, and the nodes of each of its fits.
    jobs: list[tuple[Group, list[Ints]]]

    @property
    def fits(self) -> list[tuple[Group, Ints]]:
        return [(group, nodes) for group, batch in self.jobs for nodes in batch]


#: A fit, with its group's name and its nodes.
_Done = tuple[str, Ints, Fit]


@dataclass(frozen=True)
class Backtester:
    data: TrainingSet
    executor: Executor
    max_series: int
    kept: Kept | None = None
    #: Where `data` is one pool of several, what a global learner is trained by.
    learner: SampledLearner | None = None
    #: Where the panel may be written for other machines to read.
    folder: Path | None = None
    #: One that counts the folds of several pools.
    progress: Progress | None = None

    def run(
        self,
        name: str,
        groups: Sequence[Group],
        origins: Sequence[int],
        *,
        explain_at: int | None = None,
        label: str | None = None,
    ) -> Iterator[FoldForecast]:
        groups = [self._prepared(name, group, origins) for group in groups]
        folds = [
            _Fold(origin, origin == explain_at, self._plan(name, groups, origin))
            for origin in origins
        ]
        keys = [self._keys(name, fold) for fold in folds]
        found = [self._find(fold, own) for fold, own in zip(folds, keys, strict=True)]
        missing = [fold for fold, fits in zip(folds, found, strict=True) if fits is None]
        with ExitStack() as stack:
            progress = self.progress or stack.enter_context(Progress(label or name, len(folds)))
            jobs = self._jobs(name, missing, stack)
            results = self.executor.map(run_job, jobs, CATALOGUE[name].parallelism)
            for fold, own, fits in zip(folds, keys, found, strict=True):
                if fits is None:
                    fits = []
                    for _ in fold.jobs:
                        fits += next(results)
                        progress.advance(1 / len(fold.jobs))
                    self._keep(fold, own, fits)
                else:
                    progress.advance()
                yield self._assemble(name, fold, fits)

    def with_panel(self, **changes: Any) -> Self:
        return replace(self, data=replace(self.data, panel=replace(self.data.panel, **changes)))

    def _prepared(self, name: str, group: Group, origins: Sequence[int]) -> Group:
        if not CATALOGUE[name].prepare_path or not origins:
            return group
        known_by = min(self.data.folds.first_scored, max(origins))
        history = self.data.history(known_by).take(self.data.nodes_of(group))
        return group._replace(params=CATALOGUE[name].prepare(history, group.params))

    def _plan(
        self, name: str, groups: Sequence[Group], origin: int
    ) -> list[tuple[Group, list[Ints]]]:
        entry = CATALOGUE[name]
        fitted = [
            (group, self.data.fitted_nodes(origin, group, with_slow_movers=entry.on_slow_movers))
            for group in groups
        ]
        if not entry.per_series:
            return [(group, [nodes]) for group, nodes in fitted if len(nodes)]
        history = self.data.history(origin)
        size = np.nansum(history.demand[:, -history.year :], axis=1)
        candidates = np.intersect1d(
            np.flatnonzero(self.data.nodes.in_scope[:, origin]),
            np.concatenate([nodes for _, nodes in fitted]),
        )
        biggest = candidates[np.argsort(-size[candidates], kind="stable")[: self.max_series]]
        jobs = []
        for group, nodes in fitted:
            chosen = np.intersect1d(biggest, nodes)[:, None]
            starts = range(0, len(chosen), SERIES_PER_JOB)
            jobs += [(group, list(chosen[start : start + SERIES_PER_JOB])) for start in starts]
        return jobs

    def _jobs(self, name: str, folds: list[_Fold], stack: ExitStack) -> list[Job]:
        data, entry = self.data, CATALOGUE[name]
        wanted = [(group.name, fold.origin) for fold in folds for group, _ in fold.jobs]
        fitted = self.learner.fitted(wanted) if self.learner else {}
        panel = None
        if wanted and not entry.per_series:
            panel = stack.enter_context(self.executor.shared(data.panel, self.folder))

        jobs = []
        for origin, explain, planned in folds:
            history = data.history(origin)
            for group, batch in planned:
                histories: list[Parcel] = [
                    data.history_from(panel, origin, nodes) if panel else Held(history.take(nodes))
                    for nodes in batch
                ]
                learned = fitted.get((group.name, origin))
                jobs.append(Job(name, histories, group.params, explain, learned))
        return jobs

    def _keys(self, name: str, fold: _Fold) -> list[str]:
        """The fold's fingerprint; then, if it is explained, that of its explanation too."""
        if self.kept is None or not fold.jobs:
            return []
        history = self.data.history(fold.origin)
        nodes = np.concatenate([nodes for _, nodes in fold.fits])
        fits = [
            (
                dict(group.params),
                len(own),
                self.learner and self.learner.key(group.name, fold.origin),
            )
            for group, own in fold.fits
        ]
        seen = of_history(history, nodes, with_blanks=CATALOGUE[name].reads_blanks)
        plain = fingerprint(name, seen, fits)
        if not fold.explain:
            return [plain]
        what_ifs = [of_what_ifs(history.what_ifs, own) for _, own in fold.fits]
        return [plain, fingerprint(plain, what_ifs, history.target.names)]

    def _find(self, fold: _Fold, keys: list[str]) -> list[Fit] | None:
        if not fold.jobs:
            return []
        if self.kept is None:
            return None
        day = self.data.panel.dates[fold.origin]
        is_held = self.kept.holds(day, keys[0])
        arrays = self.kept.find(day, keys[-1])
        return unpacked(arrays) if arrays and is_held else None

    def _keep(self, fold: _Fold, keys: list[str], fits: list[Fit]) -> None:
        """The real forecast is kept twice, as a later build will want it as an ordinary fold."""
        # An error may come from the machine, such as a lack of memory, so it gets another try.
        if self.kept is not None and not any(fit.error for fit in fits):
            versions = ([fit.unexplained() for fit in fits], fits)
            for key, version in zip(keys, versions, strict=False):
                self.kept.keep(self.data.panel.dates[fold.origin], key, packed(version))

    def _assemble(self, name: str, fold: _Fold, fits: list[Fit]) -> FoldForecast:
        data, entry, origin = self.data, CATALOGUE[name], fold.origin
        history = data.history(origin)
        is_left_out = data.series.is_slow_mover[:, origin] & (not entry.on_slow_movers)
        # Per node: the mean, the median, then each effect. Nothing sold means nothing forecast.
        values = np.zeros((len(history), history.horizon, 2 + len(EFFECTS)), np.float32)
        values[history.has_sold | is_left_out[data.series_of_node], :, :2] = np.nan
        done = [
            (group.name, nodes, fit) for (group, nodes), fit in zip(fold.fits, fits, strict=True)
        ]
        log, statistics = [], []
        for group, nodes, fit in done:
            values[nodes, :, : fit.values.shape[2]] = fit.values
            failed = np.unique(data.series_of_node[nodes[fit.fell_back]])
            only_series = int(data.series_of_node[nodes[0]]) if entry.per_series else None
            log += _records(origin, fit, failed, only_series)
            statistics += [(group, nodes, statistic) for statistic in fit.statistics]
        if entry.per_series:
            is_skipped = np.isnan(values[:, 0, 0]) & data.nodes.in_scope[:, origin] & ~is_left_out
            log += [
                skipped(origin, int(each), self.max_series) for each in np.flatnonzero(is_skipped)
            ]
        tried = None
        if fold.explain and history.what_ifs is not None:
            tried = self._tried(history.what_ifs, values, done)
        values = self._as_series(values, origin)
        values[is_left_out | ~data.series.in_scope[:, origin]] = np.nan
        return FoldForecast(
            origin, values[..., 0], values[..., 1], values[..., 2:], log, statistics, tried
        )

    def _tried(self, what_ifs: WhatIfs, values: Floats, fits: list[_Done]) -> Tried:
        demand = values[what_ifs.node, :, 0]
        factors, is_far = np.ones_like(demand), np.zeros(demand.shape, bool)
        for _, nodes, fit in fits:
            own = np.isin(what_ifs.node, nodes)
            factors[own], is_far[own] = fit.what_ifs, fit.far_what_ifs
        return as_sales(self.data, what_ifs, demand, factors, is_far)

    def _as_series(self, demand: Floats, origin: int) -> Floats:
        """From each node's demand if it were fully open, to what each series will sell."""
        data, horizon = self.data, self.data.panel.horizon
        sales = demand * data.nodes.exposure(origin, horizon)[..., None]
        if data.parts is None:
            return sales
        if data.nodes is data.series:
            return sales * range_factors(data, origin)[..., None]
        exposure = data.series.exposure(origin, horizon)
        totals = add_up(sales, data.series_of_node, data.series_count)
        totals[..., :2] += (newcomers(data, origin) * exposure)[..., None]
        return totals * (exposure > 0)[..., None]


def backtester_for(name: str, source: Source) -> Backtester:
    entry, settings = CATALOGUE[name], source.settings
    data = source.training_set(
        on_parts=entry.on_parts, groups=entry.feature_groups, with_level=entry.uses_level
    )
    return Backtester(data, executor_for(settings), settings.max_series_per_forecaster)


def skipped(origin: int, series: int, max_series: int) -> FitRecord:
    reason = f"not among the {max_series} biggest series (max_series_per_forecaster)"
    return FitRecord(origin, series, "skipped", reason, 0.0)


def _records(origin: int, fit: Fit, failed: Ints, only_series: int | None) -> list[FitRecord]:
    reason = f"{fit.error or 'the forecast was missing or wild'}; used the recent mean"
    if fit.error or (only_series is not None and len(failed)):
        return [FitRecord(origin, only_series, "fallback", reason, fit.seconds)]
    fallbacks = (FitRecord(origin, int(series), "fallback", reason, 0.0) for series in failed)
    return [FitRecord(origin, only_series, "ok", None, fit.seconds), *fallbacks]
