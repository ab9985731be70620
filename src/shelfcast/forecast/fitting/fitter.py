"""Makes a backtest's fits on an executor, and keeps them from one build to the next."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from itertools import chain, groupby
from pathlib import Path
from typing import NamedTuple

from shelfcast.core.arrays import Ints
from shelfcast.core.training import Group
from shelfcast.forecast.backtest.backtester import Backtester, Task
from shelfcast.forecast.backtest.fits import Fit, guarded_fit
from shelfcast.forecast.backtest.folds import Fold
from shelfcast.forecast.fitting.reuse import CachedFold, Digests
from shelfcast.forecast.fitting.sampled import Learners
from shelfcast.forecasters.protocol import Fitted
from shelfcast.runtime.cache import Cache
from shelfcast.runtime.executor import Executor
from shelfcast.runtime.progress import Progress
from shelfcast.runtime.transport import Held, PanelSource

#: Fits of one series each are so quick that several go to a worker at once.
SERIES_PER_JOB = 5

_Work = Sequence[tuple[Fold, list[Task]]]


class Job(NamedTuple):
    fitted: Fitted
    histories: Sequence[PanelSource]
    explain: bool


def run_job(job: Job) -> list[Fit]:
    return [guarded_fit(job.fitted, history(), job.explain) for history in job.histories]


@dataclass(frozen=True)
class ParallelFitter:
    executor: Executor
    cache: Cache | None = None
    #: Where the data is one partition of several, the global learners that were trained for them all.
    learners: Learners | None = None
    #: Where the panel may be written for other machines to read.
    folder: Path | None = None
    #: It is advanced by one for each fold.
    progress: Progress | None = None
    #: Given only by one who has several forecasters to run on the same data.
    digests: Digests | None = None

    def __call__(self, backtester: Backtester, work: _Work) -> Iterator[list[Fit]]:
        digests = {} if self.digests is None else self.digests
        cache = [
            CachedFold.of(self.cache, backtester, fold, tasks, self.learners, digests)
            for fold, tasks in work
        ]
        found = [each.find() for each in cache]
        missing = [each for each, fits in zip(work, found, strict=True) if fits is None]
        with ExitStack() as stack:
            jobs = self._jobs(backtester, missing, stack)
            results = self.executor.map(run_job, chain(*jobs), backtester.entry.parallelism)
            job_counts = map(len, jobs)
            for cached_fold, fits in zip(cache, found, strict=True):
                if fits is None:
                    fits = self._collected(results, next(job_counts))
                    cached_fold.store(fits)
                else:
                    self._advance(1)
                yield fits

    def _jobs(self, backtester: Backtester, work: _Work, stack: ExitStack) -> list[list[Job]]:
        """For each fold."""
        data, entry = backtester.data, backtester.entry
        panel = None
        if work and not entry.per_series:
            panel = stack.enter_context(self.executor.shared(data.panel, self.folder))

        def jobs_of(fold: Fold, tasks: list[Task]) -> Iterator[Job]:
            history = fold.history()
            for group, batch in _batches(tasks):
                histories = [
                    data.history_from(panel, fold.origin, nodes)
                    if panel
                    else Held(history.take(nodes))
                    for nodes in batch
                ]
                fitted: Fitted = partial(entry.forecast, group.params)
                if self.learners:
                    fitted = self.learners[group.name, fold.origin].model
                yield Job(fitted, histories, fold.is_explained)

        return [list(jobs_of(fold, tasks)) for fold, tasks in work]

    def _collected(self, results: Iterator[list[Fit]], job_count: int) -> list[Fit]:
        fits = []
        for _ in range(job_count):
            fits += next(results)
            self._advance(1 / job_count)
        return fits

    def _advance(self, folds: float) -> None:
        if self.progress:
            self.progress.advance(folds)


def _batches(tasks: list[Task]) -> Iterator[tuple[Group, list[Ints]]]:
    """The nodes of a few fits of one group."""
    for _, of_group in groupby(tasks, lambda task: task.group.name):
        groups, nodes = zip(*of_group, strict=True)
        for start in range(0, len(nodes), SERIES_PER_JOB):
            yield groups[0], list(nodes[start : start + SERIES_PER_JOB])
