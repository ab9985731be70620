"""Runs a forecaster at each origin: says what to fit, and turns the fits into a forecast of sales."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple, Protocol, Self

import numpy as np

from shelfcast.core import EFFECTS, Forecast, Statistic
from shelfcast.core.arrays import Bools, Floats, Ints
from shelfcast.core.panel import WhatIfs
from shelfcast.core.training import Group, Source, TrainingSet
from shelfcast.forecast.backtest.fits import Fit, guarded_fit
from shelfcast.forecast.backtest.folds import Fold, folds_of
from shelfcast.forecast.backtest.subseries import sales_of_series
from shelfcast.forecast.backtest.what_ifs import Tried, as_sales
from shelfcast.forecasters.catalogue import entries_for
from shelfcast.forecasters.entry import Entry


class FitRecord(NamedTuple):
    origin_index: int
    series_index: int | None
    status: str
    reason: str | None
    seconds: float


class FoldResult(NamedTuple):
    origin: int
    #: Of each series' sales.
    forecast: Forecast
    log: list[FitRecord]
    #: Each with its group's name and the nodes that were fitted.
    statistics: list[tuple[str, Ints, Statistic]]
    tried: Tried | None


class Task(NamedTuple):
    """One fit to make."""

    group: Group
    nodes: Ints


class Fitter(Protocol):
    def __call__(
        self, backtester: "Backtester", work: Sequence[tuple[Fold, list[Task]]]
    ) -> Iterator[list[Fit]]:
        """For each fold, a fit for each of its tasks. How and where they are made changes no number."""


def fit_in_turn(
    backtester: "Backtester", work: Sequence[tuple[Fold, list[Task]]]
) -> Iterator[list[Fit]]:
    for fold, tasks in work:
        history = fold.history()
        yield [
            guarded_fit(
                partial(backtester.entry.forecast, group.params),
                history.take(nodes),
                fold.is_explained,
            )
            for group, nodes in tasks
        ]


def data_for(entry: Entry, source: Source) -> TrainingSet:
    """With the features that the forecaster asks for."""
    return source.training_set(
        on_subseries=entry.on_subseries, groups=entry.feature_groups, with_level=entry.uses_level
    )


@dataclass(frozen=True)
class Backtester:
    name: str
    entry: Entry
    data: TrainingSet
    #: The most that a forecaster fits one by one.
    max_series: int = 0
    fitter: Fitter = fit_in_turn

    @classmethod
    def of(cls, name: str, source: Source, fitter: Fitter) -> Self:
        entry, most = entries_for(source.settings)[name], source.settings.max_series_per_forecaster
        return cls(name, entry, data_for(entry, source), most, fitter)

    def run(
        self, groups: Sequence[Group], origins: Sequence[int], explain_at: int | None = None
    ) -> Iterator[FoldResult]:
        groups = [self._prepared(group, origins) for group in groups]
        folds = folds_of(self.data, origins, explain_at)
        work = [(fold, self._tasks(fold, groups)) for fold in folds]
        for (fold, tasks), fits in zip(work, self.fitter(self, work), strict=True):
            yield self._result(fold, list(zip(tasks, fits, strict=True)))

    def medians(self, groups: Sequence[Group], origins: Sequence[int]) -> Floats:
        """[origins, series, horizon]"""
        return np.array([each.forecast.median for each in self.run(groups, origins)])

    def with_panel(self, **changes: Any) -> Self:
        return replace(self, data=self.data.with_panel(**changes))

    def _prepared(self, group: Group, origins: Sequence[int]) -> Group:
        group = group._replace(params=self.entry.with_resources(group.params))
        if not self.entry.prepare_path or not origins:
            return group
        known_by = min(self.data.folds.first_scored, max(origins))
        history = self.data.history(known_by).take(self.data.nodes_of(group))
        return group._replace(params=self.entry.prepare(history, group.params))

    def _tasks(self, fold: Fold, groups: Sequence[Group]) -> list[Task]:
        with_slow_movers = self.entry.on_slow_movers
        by_group = [
            Task(
                group, self.data.fitted_nodes(fold.origin, group, with_slow_movers=with_slow_movers)
            )
            for group in groups
        ]
        if not self.entry.per_series:
            return [task for task in by_group if len(task.nodes)]
        biggest = self._biggest(fold, np.concatenate([task.nodes for task in by_group]))
        return [
            Task(group, one)
            for group, nodes in by_group
            for one in np.intersect1d(biggest, nodes)[:, None]
        ]

    def _biggest(self, fold: Fold, nodes: Ints) -> Ints:
        history = fold.history()
        size = np.nansum(history.demand[:, -history.year :], axis=1)
        in_scope = np.intersect1d(np.flatnonzero(self.data.nodes.in_scope[:, fold.origin]), nodes)
        return in_scope[np.argsort(-size[in_scope], kind="stable")[: self.max_series]]

    def _result(self, fold: Fold, done: list[tuple[Task, Fit]]) -> FoldResult:
        data, history = self.data, fold.history()
        is_left_out = fold.is_slow_mover & (not self.entry.on_slow_movers)
        demand = _of_all_nodes(done, history.has_sold | is_left_out[data.series_of_node], fold)
        log = [record for task, fit in done for record in self._records(fold, task, fit)]
        if self.entry.per_series:
            is_skipped = np.isnan(demand.mean[:, 0]) & fold.in_scope & ~is_left_out
            log += [
                skipped(fold.origin, int(each), self.max_series)
                for each in np.flatnonzero(is_skipped)
            ]
        statistics = [
            (group.name, nodes, each)
            for (group, nodes), fit in done
            for each in fit.forecast.statistics
        ]
        tried = None
        if fold.is_explained and history.what_ifs is not None:
            tried = _tried(data, history.what_ifs, demand, done)
        sales = sales_of_series(demand, fold).only(fold.in_scope & ~is_left_out)
        return FoldResult(fold.origin, sales, log, statistics, tried)

    def _records(self, fold: Fold, task: Task, fit: Fit) -> list[FitRecord]:
        origin, series = fold.origin, self.data.series_of_node[task.nodes]
        only_series = int(series[0]) if self.entry.per_series else None
        reason = f"{fit.error or 'the forecast was missing or wild'}; used the recent mean"
        if fit.error or (self.entry.per_series and fit.fell_back.any()):
            return [FitRecord(origin, only_series, "fallback", reason, fit.seconds)]
        failed = np.unique(series[fit.fell_back]).tolist()
        fallbacks = (FitRecord(origin, each, "fallback", reason, 0.0) for each in failed)
        return [FitRecord(origin, only_series, "ok", None, fit.seconds), *fallbacks]


def skipped(origin: int, series: int, max_series: int) -> FitRecord:
    reason = f"not among the {max_series} biggest series (max_series_per_forecaster)"
    return FitRecord(origin, series, "skipped", reason, 0.0)


def _of_all_nodes(done: list[tuple[Task, Fit]], needs_fit: Bools, fold: Fold) -> Forecast:
    """A node that has sold nothing is forecast at zero, and one that got no fit is not forecast."""
    zeros = np.zeros((len(needs_fit), fold.data.panel.horizon), np.float32)
    effects = np.zeros((*zeros.shape, len(EFFECTS)), np.float32) if fold.is_explained else None
    unfitted = Forecast(zeros, zeros, effects).only(~needs_fit)
    if not done:
        return unfitted
    nodes = np.concatenate([task.nodes for task, _ in done])
    return unfitted.updated(nodes, Forecast.joined([fit.forecast for _, fit in done]))


def _tried(
    data: TrainingSet, what_ifs: WhatIfs, demand: Forecast, done: list[tuple[Task, Fit]]
) -> Tried:
    under_plan = demand.mean[what_ifs.node]
    factors, is_far = np.ones_like(under_plan), np.zeros(under_plan.shape, bool)
    for task, fit in done:
        own = np.isin(what_ifs.node, task.nodes)
        factors[own], is_far[own] = fit.forecast.what_ifs, fit.far_what_ifs
    return as_sales(data, what_ifs, under_plan, factors, is_far)
