"""What a build keeps for the next: each fold's fits and findings, under a fingerprint of what they saw."""

import json
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, Self, cast

import numpy as np

from shelfcast.core import Forecast, Panel, Statistic
from shelfcast.core.forecast import AMOUNTS
from shelfcast.core.panel import Found
from shelfcast.forecast.backtest.backtester import Backtester, Task
from shelfcast.forecast.backtest.fits import Fit
from shelfcast.forecast.backtest.folds import Fold
from shelfcast.forecast.fitting.sampled import Learners
from shelfcast.runtime.cache import Arrays, Cache
from shelfcast.runtime.fingerprints import fingerprint, of_history, of_what_ifs

#: The fingerprints of one partition's histories, which several forecasters are given alike.
Digests = dict[Hashable, str]


@dataclass(frozen=True)
class CachedFold:
    """The place of one fold's fits among those that are kept."""

    cache: Cache | None
    day: np.datetime64
    #: The fold's fingerprint; then, if it is explained, that of its explanation too. None without tasks.
    keys: list[str] | None

    @classmethod
    def of(
        cls,
        cache: Cache | None,
        backtester: Backtester,
        fold: Fold,
        tasks: list[Task],
        learners: Learners | None,
        digests: Digests,
    ) -> Self:
        day = fold.data.panel.dates[fold.origin]
        if not tasks:
            return cls(cache, day, None)
        return cls(cache, day, _keys(backtester, fold, tasks, learners, digests) if cache else [])

    def find(self) -> list[Fit] | None:
        if self.keys is None:
            return []
        if self.cache is None:
            return None
        is_held = self.cache.holds(self.day, self.keys[0])
        arrays = self.cache.find(self.day, self.keys[-1])
        return _unpacked(arrays) if arrays and is_held else None

    def store(self, fits: list[Fit]) -> None:
        """The real forecast is kept twice, as a later build will want it as an ordinary fold."""
        # An error may come from the machine, such as a lack of memory, so it gets another try.
        if self.cache and self.keys and not any(fit.error for fit in fits):
            versions = ([fit.unexplained() for fit in fits], fits)
            for key, version in zip(self.keys, versions, strict=False):
                self.cache.store(self.day, key, _packed(version))


@dataclass(frozen=True)
class CachedArrays:
    """A `Memo` that lasts from one build to the next, for functions that give one array."""

    cache: Cache

    def __call__(self, find: Callable[[Panel], Found], history: Panel) -> Found:
        day = history.dates[history.periods - 1]
        key = fingerprint(find.__qualname__, of_history(history, np.arange(len(history))))
        arrays = self.cache.find(day, key)
        if arrays is None:
            arrays = {"found": np.asarray(find(history))}
            self.cache.store(day, key, arrays)
        return cast(Found, arrays["found"])


def _keys(
    backtester: Backtester,
    fold: Fold,
    tasks: list[Task],
    learners: Learners | None,
    digests: Digests,
) -> list[str]:
    history, entry = fold.history(), backtester.entry
    nodes = np.concatenate([task.nodes for task in tasks])
    inputs = entry.on_subseries, entry.uses_level, entry.reads_blanks
    names = history.origin.names, history.target.names
    cut = inputs, names, fold.origin, history.horizon, nodes.tobytes()
    if cut not in digests:
        digests[cut] = of_history(history, nodes, with_blanks=entry.reads_blanks)
    fits = [
        (dict(group.params), len(nodes), learners and learners[group.name, fold.origin].fingerprint)
        for group, nodes in tasks
    ]
    plain = fingerprint(entry.path, entry.revision(), digests[cut], fits)
    if not fold.is_explained:
        return [plain]
    what_ifs = [of_what_ifs(history.what_ifs, task.nodes) for task in tasks]
    return [plain, fingerprint(plain, what_ifs, history.target.names)]


def _packed(fits: Sequence[Fit]) -> Arrays:
    """As plain arrays, since reading a pickle could run anything."""
    forecasts = [fit.forecast for fit in fits]
    arrays: Arrays = Forecast.joined(forecasts).amounts()
    arrays["fell_back"] = np.concatenate([fit.fell_back for fit in fits])
    arrays["far_what_ifs"] = np.concatenate([fit.far_what_ifs for fit in fits])
    if what_ifs := [each.what_ifs for each in forecasts if each.what_ifs is not None]:
        arrays["what_ifs"] = np.concatenate(what_ifs)
    details = []
    for place, fit in enumerate(fits):
        statistics = []
        for number, (*names, value) in enumerate(fit.forecast.statistics):
            if not isinstance(value, float):
                arrays[f"statistic_{place}_{number}"] = value
            statistics.append([*names, value if isinstance(value, float) else None])
        details.append([len(fit.fell_back), len(fit.far_what_ifs), statistics, fit.seconds])
    return arrays | {"details": np.frombuffer(json.dumps(details).encode(), np.uint8)}


def _unpacked(arrays: Arrays) -> list[Fit]:
    fits, nodes, rows = [], slice(0, 0), slice(0, 0)
    for place, (node_count, row_count, listed, seconds) in enumerate(
        json.loads(arrays["details"].tobytes())
    ):
        nodes, rows = (
            slice(nodes.stop, nodes.stop + node_count),
            slice(rows.stop, rows.stop + row_count),
        )
        statistics = [
            Statistic(topic, term, measure, arrays.get(f"statistic_{place}_{number}", value))
            for number, (topic, term, measure, value) in enumerate(listed)
        ]
        amounts: dict[str, Any] = {name: arrays[name][nodes] for name in AMOUNTS if name in arrays}
        what_ifs = arrays["what_ifs"][rows] if "what_ifs" in arrays else None
        forecast = Forecast(**amounts, statistics=statistics, what_ifs=what_ifs)
        fits.append(
            Fit(forecast, arrays["fell_back"][nodes], arrays["far_what_ifs"][rows], None, seconds)
        )
    return fits
