"""The backtester that held its own executor and kept fits, and what took one."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

import numpy as np

from shelfcast.arrays import Floats, Ints
from shelfcast.backtesting import _backtester, _choices, _tuning
from shelfcast.backtesting._backtester import FitRecord, fit_in_turn
from shelfcast.backtesting._training import Group, Source, TrainingSet
from shelfcast.backtesting._tuning import Trial
from shelfcast.backtesting._what_ifs import Tried
from shelfcast.combining._extension import as_guide
from shelfcast.core import EFFECTS, Statistic
from shelfcast.core._outcomes import Outcomes
from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.progress import Progress
from shelfcast.runtime._cache import Kept
from shelfcast.runtime._executor import Executor, executor_for
from shelfcast.steps._fitting.fitter import ParallelFitter
from shelfcast.steps._fitting.sampled import SampledLearner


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
    kept: Kept | None = None
    learner: SampledLearner | None = None
    folder: Path | None = None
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
        with ExitStack() as stack:
            progress = self.progress or stack.enter_context(Progress(label or name, len(origins)))
            todays = _todays(name, replace(self, progress=progress))
            for origin, forecast, log, statistics, tried in todays.run(groups, origins, explain_at):
                none = np.repeat(0 * forecast.mean[..., None], len(EFFECTS), -1)
                effects = none if forecast.effects is None else forecast.effects
                yield FoldForecast(
                    origin, forecast.mean, forecast.median, effects, log, statistics, tried
                )

    def with_panel(self, **changes: Any) -> Self:
        return replace(self, data=self.data.with_panel(**changes))


def backtester_for(name: str, source: Source) -> Backtester:
    todays = _backtester.Backtester.of(name, source, fit_in_turn)
    return Backtester(todays.data, executor_for(source.settings), todays.max_series)


def guide_of(backtester: Backtester) -> Backtester:
    return replace(backtester, data=as_guide(backtester.data))


def tune(
    name: str, backtester: Backtester, group: Group, outcomes: Outcomes, trials: int, search: str
) -> list[Trial]:
    return _tuning.tune(_todays(name, backtester), group, outcomes, trials, search)


def tune_groups(
    name: str, backtester: Backtester, groups: list[Group], source: Source, trials: int
) -> list[Trial]:
    return _choices.tune_groups(_todays(name, backtester), groups, source, trials)


def _todays(name: str, old: Backtester) -> _backtester.Backtester:
    fitter = ParallelFitter(old.executor, old.kept, old.learner, old.folder, old.progress)
    return _backtester.Backtester(name, CATALOGUE[name], old.data, old.max_series, fitter)
