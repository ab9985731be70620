"""Trains a global learner on a sample of the series, once for all the pools that it forecasts."""

import threading
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from shelfcast.arrays import Ints
from shelfcast.backtesting._training import Group, TrainingSet
from shelfcast.core import Panel
from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.forecasters.protocol import Fitted, Forecast, Params
from shelfcast.runtime._executor import Executor
from shelfcast.runtime._fingerprints import of_history
from shelfcast.runtime._transport import Parcel

#: A group's name, and the last period that its learner is trained on.
Lesson = tuple[str, int]


@dataclass
class SampledLearner:
    """Each lesson is trained when the first pool needs it, so never if every fold was kept."""

    name: str
    sample: TrainingSet
    #: By name, with their series numbered as in the sample.
    groups: dict[str, Group]
    executor: Executor
    folder: Path | None = None
    _keys: dict[Lesson, str] = field(default_factory=dict)
    _fitted: dict[Lesson, Fitted] = field(default_factory=dict)
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def key(self, group: str, origin: int) -> str:
        lesson = self._lesson(group, origin)
        if lesson not in self._keys:
            self._keys[lesson] = of_history(self.sample.history(lesson[1]), self._nodes(lesson))
        return self._keys[lesson]

    def fitted(self, wanted: Collection[tuple[str, int]]) -> dict[tuple[str, int], Fitted]:
        """For each group and origin."""
        lessons = {each: self._lesson(*each) for each in wanted}
        with self._lock:
            if missing := sorted(set(lessons.values()) - self._fitted.keys()):
                self._train(missing)
        return {each: self._fitted[lesson] for each, lesson in lessons.items()}

    def _train(self, lessons: list[Lesson]) -> None:
        with self.executor.shared(self.sample.panel, self.folder) as panel:
            jobs = [
                _Training(
                    self.name,
                    self.sample.history_from(panel, until, self._nodes((group, until))),
                    self.groups[group].params,
                )
                for group, until in lessons
            ]
            trained = self.executor.map(_train, jobs, CATALOGUE[self.name].parallelism)
            self._fitted |= zip(lessons, trained, strict=True)

    def _lesson(self, group: str, origin: int) -> Lesson:
        folds = self.sample.folds
        until = folds.trained_until.get(origin, origin)
        # It has to learn from the same features that it will be given.
        is_alike = (until in folds.with_slow_movers) == (origin in folds.with_slow_movers)
        return group, until if is_alike else origin

    def _nodes(self, lesson: Lesson) -> Ints:
        group, until = lesson
        return self.sample.fitted_nodes(until, self.groups[group])


class _Training(NamedTuple):
    forecaster: str
    history: Parcel
    params: Params


def _train(job: _Training) -> Fitted:
    try:
        with np.errstate(all="ignore"):
            return CATALOGUE[job.forecaster].learn(job.history(), job.params)
    except Exception as failure:  # each pool then falls back, and the log says why
        return partial(_fail, failure)


def _fail(failure: Exception, history: Panel, explain: bool) -> Forecast:
    raise failure
