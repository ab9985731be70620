"""Runs one forecaster over every fold."""

import json
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.backtest import FitRecord, FoldForecast, Group
from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.panel import EFFECTS, Floats, mean_of_known, ratio, sum_by
from shelfcast.steps.groups import backtester_for
from shelfcast.steps.tables import from_cells, from_rows, stack
from shelfcast.steps.training_set import Warehouse, one_heavy_step
from shelfcast.training import TrainingSet


class Figure(NamedTuple):
    tuning_group: str
    series_index: int | None
    topic: str
    term: str
    label: str
    measure: str
    value: float


@one_heavy_step
def forecast(
    name: str,
    session: DuckDBPyConnection,
    training_set: DuckDBPyRelation,
    parameters: DuckDBPyRelation,
) -> pa.Table:
    """A forecaster that was not asked for has no parameters, and gives an empty table."""
    chosen = parameters.filter(f"forecaster = '{name}'").order("tuning_group")
    groups = [
        Group(group, None if series is None else np.array(series), json.loads(params))
        for group, series, params in chosen.select(
            "tuning_group, series_indices, params"
        ).fetchall()
    ]
    nothing = np.empty((0, 1), np.float32)
    folds, figures = (
        [FoldForecast(0, nothing, nothing, np.empty((0, 1, len(EFFECTS)), np.float32))],
        [],
    )
    if groups:
        backtester = backtester_for(name, Warehouse(session, training_set))
        schedule = backtester.data.folds
        folds = list(backtester.run(name, groups, schedule.origins, explain_at=schedule.final))
        figures = list(_figures(folds[-1], backtester.data, CATALOGUE[name].per_series))
    return stack(
        forecast=[_rows(fold) for fold in folds],
        fit=[from_rows(FitRecord, (record for fold in folds for record in fold.log))],
        figure=[from_rows(Figure, figures)],
    )


def _rows(fold: FoldForecast) -> pa.Table:
    effects = {effect: fold.effects[..., index] for index, effect in enumerate(EFFECTS)}
    return from_cells(
        {"mean": fold.mean, "median": fold.median, **effects}, origin_index=fold.origin
    )


def _figures(fold: FoldForecast, data: TrainingSet, per_series: bool) -> Iterator[Figure]:
    sizes = np.nan_to_num(mean_of_known(data.panel.demand[:, -data.panel.year :]))
    for group, nodes, (topic, term, measure, value) in fold.statistics:
        label, series = _label(term, data), data.series_of_node[nodes]
        if isinstance(value, float):
            yield Figure(
                group, int(series[0]) if per_series else None, topic, term, label, measure, value
            )
            continue
        # A series made of parts gets their mean, weighted by sales.
        weights = np.isfinite(value) * sizes[nodes]
        totals = (
            sum_by(each, series, data.series_count)
            for each in (np.nan_to_num(value) * weights, weights)
        )
        means: Floats = ratio(next(totals), next(totals))
        for index in np.flatnonzero(np.isfinite(means)):
            yield Figure(group, int(index), topic, term, label, measure, float(means[index]))


def _label(feature: str, data: TrainingSet) -> str:
    """The user's own name for a plan, event or signal; otherwise the feature's name in words."""
    family, _, name = feature.partition("__")
    own = data.labels.get(feature) or data.labels.get(f"{family.partition('_')[0]}__{name}")
    if family in ("plan", "event", "signal", "holiday"):
        return own or name.removeprefix("log_").replace("_", " ")
    return f"{family}: {own or name}".replace("_", " ").removesuffix(": ")
