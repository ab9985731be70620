"""Trains a global learner on a sample of the series, once for all the partitions that it forecasts."""

import pickle
import threading
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, Protocol

import numpy as np

from shelfcast.core import Panel
from shelfcast.core.arrays import Ints
from shelfcast.core.training import Group, TrainingSet
from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.forecasters.protocol import Fitted, Forecast, Params
from shelfcast.runtime.cache import Cache
from shelfcast.runtime.executor import Executor
from shelfcast.runtime.fingerprints import fingerprint, of_history
from shelfcast.runtime.pickles import pickled, unpickled
from shelfcast.runtime.transport import PanelSource

#: A group's name, and the last period that its learner is trained on.
Lesson = tuple[str, int]


class Learner(Protocol):
    def key(self, group: str, origin: int) -> str:
        """A fingerprint of what it learned from."""

    def fitted(self, wanted: Collection[tuple[str, int]]) -> dict[tuple[str, int], Fitted]:
        """For each group and origin."""


class Trained(NamedTuple):
    """A `Learner` without its sample, so that it can go to a worker. Both are by group and origin."""

    fingerprints: dict[tuple[str, int], str]
    models: dict[tuple[str, int], Fitted]

    def key(self, group: str, origin: int) -> str:
        return self.fingerprints[group, origin]

    def fitted(self, wanted: Collection[tuple[str, int]]) -> dict[tuple[str, int], Fitted]:
        return self.models


@dataclass
class SampledLearner:
    """Each lesson is trained when it is first needed, unless an earlier build has kept it."""

    name: str
    sample: TrainingSet
    #: By name, with their series numbered as in the sample.
    groups: dict[str, Group]
    executor: Executor
    folder: Path | None = None
    _keys: dict[Lesson, str] = field(default_factory=dict)
    _fitted: dict[Lesson, Fitted] = field(default_factory=dict)
    _lock: threading.Lock = field(default_factory=threading.Lock)
    cache: Cache | None = None

    def trained(self, origins: Sequence[int]) -> Trained:
        wanted = [(group, origin) for group in self.groups for origin in origins]
        trained = Trained({each: self.key(*each) for each in wanted}, self.fitted(wanted))
        if self.cache:
            self.cache.tidy([self._place(lesson)[0] for lesson in self._fitted])
        return trained

    def key(self, group: str, origin: int) -> str:
        return self._place(self._lesson(group, origin))[1]

    def fitted(self, wanted: Collection[tuple[str, int]]) -> dict[tuple[str, int], Fitted]:
        lessons = {each: self._lesson(*each) for each in wanted}
        with self._lock:
            for lesson in set(lessons.values()) - self._fitted.keys():
                self._recall(lesson)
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
            for lesson, model in zip(lessons, trained, strict=True):
                self._fitted[lesson] = model
                # A failure may come from the machine, so it gets another try.
                if self.cache and not isinstance(model, _Failed):
                    self.cache.store(*self._place(lesson), {"model": pickled(model)})

    def _recall(self, lesson: Lesson) -> None:
        if self.cache and (found := self.cache.find(*self._place(lesson))):
            with suppress(pickle.UnpicklingError):
                self._fitted[lesson] = unpickled(found["model"], CATALOGUE[self.name].model_classes)

    def _place(self, lesson: Lesson) -> tuple[np.datetime64, str]:
        """Its day and its fingerprint."""
        group, until = lesson
        if lesson not in self._keys:
            seen = of_history(self.sample.history(until), self._nodes(lesson))
            self._keys[lesson] = fingerprint(seen, dict(self.groups[group].params))
        return self.sample.panel.dates[until], self._keys[lesson]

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
    history: PanelSource
    params: Params


class _Failed(NamedTuple):
    failure: Exception

    def __call__(self, history: Panel, explain: bool) -> Forecast:
        raise self.failure


def _train(job: _Training) -> Fitted:
    try:
        with np.errstate(all="ignore"):
            return CATALOGUE[job.forecaster].learn(job.history(), job.params)
    except Exception as failure:  # each partition then falls back, and the log says why
        return _Failed(failure)
