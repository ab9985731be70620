"""Tunes every forecaster that runs, and says which parameters each will use for which series."""

import json
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from shelfcast.core.training import Group
from shelfcast.forecast.backtest.choices import Choice, choose_parameters
from shelfcast.forecast.backtest.tuning import Trial
from shelfcast.forecast.backtest.tuning_groups import group_labels
from shelfcast.forecast.fitting.fitter import ParallelFitter
from shelfcast.loading.loader import Loader
from shelfcast.loading.partitions import learned_sample
from shelfcast.loading.tables import as_tables, from_rows
from shelfcast.runtime.executor import executor_for


class Tuning(NamedTuple):
    #: [series] the tuning group of each.
    labels: NDArray[np.object_]
    choices: list[Choice]
    trials: list[Trial]

    def tables(self) -> dict[str, pa.Table]:
        return as_tables(
            parameters=[from_rows(Choice, self.choices)], trials=[from_rows(Trial, self.trials)]
        )

    def groups(self) -> dict[str, list[Group]]:
        """By forecaster. One that is alone has all the series."""
        found: dict[str, list[Group]] = {}
        for name, label, params, _ in sorted(self.choices, key=lambda choice: choice.tuning_group):
            is_alone = sum(choice.forecaster == name for choice in self.choices) == 1
            series = None if is_alone else np.flatnonzero(self.labels == label)
            found.setdefault(name, []).append(Group(label, series, json.loads(params)))
        return found


def tune_members(loader: Loader) -> Tuning:
    """The trials are run on a sample of each group."""
    labels = np.array(group_labels(loader.settings.tune_by, loader), object)
    names = sorted(set(labels))
    series = learned_sample(loader, [np.flatnonzero(labels == name) for name in names])
    fitter = ParallelFitter(executor_for(loader.settings))
    return Tuning(
        labels, *choose_parameters(loader.of(series), labels[series].tolist(), names, fitter)
    )
