"""Trains a global learner on a sample of the series, once for all the partitions that it forecasts."""

import pickle
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from shelfcast.core import Panel
from shelfcast.core.training import Folds, Group, TrainingSet
from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.forecasters.protocol import Fitted, Forecast, Params
from shelfcast.runtime.cache import Cache
from shelfcast.runtime.executor import Executor
from shelfcast.runtime.fingerprints import fingerprint, of_history
from shelfcast.runtime.pickles import pickled, unpickled
from shelfcast.runtime.transport import PanelSource


class Trained(NamedTuple):
    model: Fitted
    #: Of what it learned from.
    fingerprint: str


#: By the name of a group, and an origin.
Learners = dict[tuple[str, int], Trained]


def train_on_sample(
    name: str,
    sample: TrainingSet,
    groups: Sequence[Group],
    executor: Executor,
    cache: Cache,
    folder: Path | None = None,
) -> Learners:
    """At each origin, unless an earlier build has kept it. `groups` number the series as the sample does."""
    entry, params = CATALOGUE[name], {group.name: group.params for group in groups}
    ends = {origin: _last_period(sample.folds, origin) for origin in sample.folds.origins}
    nodes = {
        (group.name, end): sample.fitted_nodes(end, group)
        for group in groups
        for end in ends.values()
    }
    days, keys, models = sample.panel.dates, {}, {}
    for (group, end), own in nodes.items():
        keys[group, end] = fingerprint(of_history(sample.history(end), own), dict(params[group]))
        if found := cache.find(days[end], keys[group, end]):
            with suppress(pickle.UnpicklingError):
                models[group, end] = unpickled(found["model"], entry.model_classes)

    if missing := sorted(nodes.keys() - models.keys()):
        with executor.shared(sample.panel, folder) as panel:
            jobs = [
                _Training(name, sample.history_from(panel, end, nodes[group, end]), params[group])
                for group, end in missing
            ]
            trained = executor.map(_train, jobs, entry.parallelism)
            for (group, end), model in zip(missing, trained, strict=True):
                models[group, end] = model
                # A failure may come from the machine, so it gets another try.
                if not isinstance(model, _Failed):
                    cache.store(days[end], keys[group, end], {"model": pickled(model)})
    cache.tidy([days[end] for end in ends.values()])
    return {
        (group, origin): Trained(models[group, end], keys[group, end])
        for group in params
        for origin, end in ends.items()
    }


def _last_period(folds: Folds, origin: int) -> int:
    """That the learner of this origin is trained on. It has to learn from the features that it will be given."""
    end = folds.trained_until.get(origin, origin)
    is_alike = (end in folds.with_slow_movers) == (origin in folds.with_slow_movers)
    return end if is_alike else origin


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
