"""What a fitted model says about itself, by series and in the user's own words."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from shelfcast.core.arrays import Floats, mean_of_known, ratio, sum_by
from shelfcast.core.training import TrainingSet
from shelfcast.forecast.backtest.backtester import FoldResult


class Figure(NamedTuple):
    tuning_group: str
    series_index: int | None
    topic: str
    term: str
    label: str
    measure: str
    value: float


def figures_of(fold: FoldResult, data: TrainingSet, per_series: bool) -> Iterator[Figure]:
    sizes = np.nan_to_num(mean_of_known(data.panel.demand[:, -data.panel.year :]))
    for group, nodes, (topic, term, measure, value) in fold.statistics:
        label, series = label_of(term, data), data.series_of_node[nodes]
        if isinstance(value, float):
            yield Figure(
                group, int(series[0]) if per_series else None, topic, term, label, measure, value
            )
            continue
        # A series made of sub-series gets their mean, weighted by sales.
        weights = np.isfinite(value) * sizes[nodes]
        totals = (
            sum_by(each, series, data.series_count)
            for each in (np.nan_to_num(value) * weights, weights)
        )
        means: Floats = ratio(next(totals), next(totals))
        for index in np.flatnonzero(np.isfinite(means)):
            yield Figure(group, int(index), topic, term, label, measure, float(means[index]))


def label_of(feature: str, data: TrainingSet) -> str:
    """The user's own name for a plan, event or signal; otherwise the feature's name in words."""
    family, _, name = feature.partition("__")
    own = data.labels.get(feature) or data.labels.get(f"{family.partition('_')[0]}__{name}")
    if family in ("plan", "event", "signal", "holiday"):
        return own or name.removeprefix("log_").replace("_", " ")
    return f"{family}: {own or name}".replace("_", " ").removesuffix(": ")
