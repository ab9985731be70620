"""Runs a forecaster at each origin: splits the work, falls back, and adds parts up to series."""

import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

import numpy as np

from shelfcast.forecasters.baselines import recent_mean
from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.forecasters.protocol import Forecast, Params, Statistic
from shelfcast.forecasters.shared.plans import tame_plans
from shelfcast.forecasting.executor import Executor, executor_for
from shelfcast.forecasting.parts import add_up, newcomers, range_factors
from shelfcast.forecasting.training import Source, TrainingSet
from shelfcast.forecasting.what_ifs import Tried, as_sales
from shelfcast.panel import EFFECTS, Bools, Floats, Ints, Panel, WhatIfs
from shelfcast.progress import Progress

SERIES_PER_BATCH = 5
#: A forecast this many times the best period so far is taken for a failed fit.
WILD_MULTIPLE = 20


class Group(NamedTuple):
    """Series that are fitted with the same parameters. `series` is None for all of them."""

    name: str
    series: Ints | None
    params: Params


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


@dataclass(frozen=True)
class Backtester:
    data: TrainingSet
    executor: Executor
    max_series: int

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
        plans = {origin: self._plan(name, groups, origin) for origin in origins}
        jobs = (
            _Job(
                name,
                self._histories(origin, batch),
                group.params,
                origin == explain_at,
            )
            for origin, batches in plans.items()
            for group, batch in batches
        )
        results = self.executor.map(_fit_batch, jobs, CATALOGUE[name].parallelism)
        with Progress(label or name, sum(map(len, plans.values()))) as progress:
            for origin, batches in plans.items():
                fits = []
                for group, batch in batches:
                    fits += [(group.name, *pair) for pair in zip(batch, next(results), strict=True)]
                    progress.advance()
                yield self._assemble(name, origin, fits)

    def with_panel(self, **changes: Any) -> Self:
        return replace(self, data=replace(self.data, panel=replace(self.data.panel, **changes)))

    def _nodes(self, group: Group) -> Ints:
        if group.series is None:
            return np.arange(len(self.data.panel))
        return np.flatnonzero(np.isin(self.data.series_of_node, group.series))

    def _histories(self, origin: int, batch: list[Ints]) -> list[Panel]:
        history = self.data.history(origin)
        return [history if len(nodes) == len(history) else history.take(nodes) for nodes in batch]

    def _prepared(self, name: str, group: Group, origins: Sequence[int]) -> Group:
        if not CATALOGUE[name].prepare_path or not origins:
            return group
        known_by = min(self.data.folds.first_scored, max(origins))
        [history] = self._histories(known_by, [self._nodes(group)])
        return group._replace(params=CATALOGUE[name].prepare(history, group.params))

    def _plan(
        self, name: str, groups: Sequence[Group], origin: int
    ) -> list[tuple[Group, list[Ints]]]:
        """Batches of fits, each fit being the nodes that it covers."""
        history = self.data.history(origin)
        has_sold = history.has_sold
        if not CATALOGUE[name].per_series:
            return [
                (group, [nodes]) for group in groups if has_sold[nodes := self._nodes(group)].any()
            ]
        size = np.nansum(history.demand[:, -history.year :], axis=1)
        grouped = np.concatenate([self._nodes(group) for group in groups])
        candidates = np.intersect1d(
            np.flatnonzero(has_sold & self.data.nodes.in_scope[:, origin]), grouped
        )
        biggest = candidates[np.argsort(-size[candidates], kind="stable")[: self.max_series]]
        batches = []
        for group in groups:
            chosen = np.intersect1d(biggest, self._nodes(group))[:, None]
            starts = range(0, len(chosen), SERIES_PER_BATCH)
            batches += [(group, list(chosen[start : start + SERIES_PER_BATCH])) for start in starts]
        return batches

    def _assemble(
        self, name: str, origin: int, fits: list[tuple[str, Ints, "_Fit"]]
    ) -> FoldForecast:
        data, per_series = self.data, CATALOGUE[name].per_series
        history = data.history(origin)
        has_sold = history.has_sold
        # Per node: the mean, the median, then each effect. Nothing sold means nothing forecast.
        values = np.zeros((len(history), history.horizon, 2 + len(EFFECTS)), np.float32)
        values[has_sold, :, :2] = np.nan
        log, statistics = [], []
        for group, nodes, fit in fits:
            sold = has_sold[nodes]
            values[nodes[sold]] = fit.values[sold]
            failed = np.unique(data.series_of_node[nodes[sold & fit.fell_back]])
            log += _records(
                origin, fit, failed, int(data.series_of_node[nodes[0]]) if per_series else None
            )
            statistics += [(group, nodes, statistic) for statistic in fit.statistics]
        reason = f"not among the {self.max_series} biggest series (max_series_per_forecaster)"
        skipped = np.flatnonzero(np.isnan(values[:, 0, 0]) & data.nodes.in_scope[:, origin])
        if per_series:
            log += [FitRecord(origin, int(series), "skipped", reason, 0.0) for series in skipped]
        tried = None if history.what_ifs is None else self._tried(history.what_ifs, values, fits)
        values = self._as_series(values, origin)
        values[~data.series.in_scope[:, origin]] = np.nan
        return FoldForecast(
            origin, values[..., 0], values[..., 1], values[..., 2:], log, statistics, tried
        )

    def _tried(
        self, what_ifs: WhatIfs, values: Floats, fits: list[tuple[str, Ints, "_Fit"]]
    ) -> Tried:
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
    data = source.training_set(on_parts=entry.on_parts, groups=entry.feature_groups)
    return Backtester(data, executor_for(settings), settings.max_series_per_forecaster)


class _Job(NamedTuple):
    forecaster: str
    histories: list[Panel]
    params: Mapping[str, object]
    explain: bool


class _Fit(NamedTuple):
    values: Floats
    fell_back: Bools
    statistics: list[Statistic]
    error: str | None
    seconds: float
    #: [what-ifs, horizon]; NaN where the fit failed.
    what_ifs: Floats
    far_what_ifs: Bools


def _fit_batch(job: _Job) -> list[_Fit]:
    return [_fit(job, history) for history in job.histories]


def _fit(job: _Job, history: Panel) -> _Fit:
    forecaster = CATALOGUE[job.forecaster].load()
    started, error = time.perf_counter(), None
    history, price_factors, _, what_ifs, far_what_ifs = tame_plans(history)
    try:
        with np.errstate(all="ignore"):
            forecast = forecaster(history, job.params, job.explain)
    except Exception as failure:  # any library may fail in any way; the log says how
        nothing = np.full((len(history), history.horizon), np.nan, np.float32)
        forecast, error = Forecast(nothing, nothing), f"{type(failure).__name__}: {failure}"
    values = np.zeros((len(history), history.horizon, 2 + len(EFFECTS)), np.float32)
    values[..., 0], values[..., 1] = np.maximum(forecast.mean, 0), np.maximum(forecast.median, 0)
    if forecast.effects is not None:
        values[..., 2:] = forecast.effects
    values[..., 2 + EFFECTS.index("plans")] += values[..., 0] * (price_factors - 1)
    values[..., :2] *= price_factors[..., None]
    ceiling = WILD_MULTIPLE * np.fmax.reduce(history.demand, axis=1)
    fell_back = ~(np.isfinite(values).all((1, 2)) & (values[..., 0].max(1) <= ceiling))
    values[fell_back] = 0
    values[fell_back, :, :2] = recent_mean(history)[fell_back, None, None]
    if history.what_ifs is not None:
        what_ifs = what_ifs * (np.nan if forecast.what_ifs is None else forecast.what_ifs)
        what_ifs[fell_back[history.what_ifs.node]] = np.nan
    seconds = time.perf_counter() - started
    return _Fit(values, fell_back, forecast.statistics, error, seconds, what_ifs, far_what_ifs)


def _records(origin: int, fit: _Fit, failed: Ints, only_series: int | None) -> list[FitRecord]:
    reason = f"{fit.error or 'the forecast was missing or wild'}; used the recent mean"
    if fit.error or (only_series is not None and len(failed)):
        return [FitRecord(origin, only_series, "fallback", reason, fit.seconds)]
    fallbacks = (FitRecord(origin, int(series), "fallback", reason, 0.0) for series in failed)
    return [FitRecord(origin, only_series, "ok", None, fit.seconds), *fallbacks]
