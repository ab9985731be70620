"""Launches, with the planned series kept apart from the ensemble."""

from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np
import polars as pl

from shelfcast._retired.ensemble import Ensemble, as_forecasts, with_forecasts
from shelfcast.arrays import Bools, Floats, Ints
from shelfcast.backtesting._training import TrainingSet
from shelfcast.backtesting._what_ifs import Tried
from shelfcast.combining._intervals import with_whole_units
from shelfcast.combining._launches import overlay
from shelfcast.combining._launches.context import PlanEffects, context_of
from shelfcast.combining._launches.facts import Facts
from shelfcast.combining._launches.facts import Launches as _Inputs
from shelfcast.combining._launches.what_ifs import tried_on
from shelfcast.core import LEVELS
from shelfcast.core._outcomes import Outcomes
from shelfcast.core._panel import WhatIfs
from shelfcast.steps._warehouse.launches import facts_in
from shelfcast.steps._warehouse.source import Warehouse
from shelfcast.steps._warehouse.tables import from_cells, layers
from shelfcast.steps._warehouse.what_ifs import what_if_rows, what_ifs_in


class Planned(NamedTuple):
    """The series that had not sold at one origin."""

    series: Ints
    #: [series, steps], and the same with a last axis of LEVELS.
    mean: Floats
    quantiles: Floats

    @classmethod
    def none(cls, steps: int) -> Self:
        return cls(np.empty(0, int), np.empty((0, steps)), np.empty((0, steps, len(LEVELS))))


class Launches(NamedTuple):
    #: With young series blended, and NaN for the planned ones but in the effects.
    ensemble: Ensemble
    #: For each origin.
    planned: list[Planned]
    #: At the last origin; None if nothing is planned or young there.
    plan_effects: PlanEffects | None


def with_launches(
    ensemble: Ensemble, data: TrainingSet, facts: Facts, outcomes: Outcomes
) -> Launches:
    inputs = _Inputs.of(data, facts)
    forecasts = overlay.with_launches(as_forecasts(ensemble), inputs, outcomes)
    planned = []
    for forecast in forecasts:
        series = np.flatnonzero(forecast.has_quantiles)
        own = forecast.take(series)
        planned.append(
            Planned.none(own.steps)
            if own.quantiles is None
            else Planned(series, own.mean, own.quantiles)
        )
    # The effects and the disagreement stay as they are.
    sold = [
        replace(
            each.only(~each.has_quantiles), effects=each.effects, disagreement=each.disagreement
        )
        for each in forecasts
    ]
    has_launches = forecasts[-1].quantiles is not None
    effects = context_of(inputs.standing(data.folds.final)).effects if has_launches else None
    return Launches(with_forecasts(ensemble, sold), planned, effects)


def of_planned(
    data: TrainingSet, what_ifs: WhatIfs, planned: Planned, effects: PlanEffects, category: Ints
) -> Tried:
    return tried_on(
        data.with_panel(what_ifs=what_ifs), planned.series, planned.mean, effects, category
    )


def launched(ensemble: Ensemble, warehouse: Warehouse, fair: Outcomes) -> Launches:
    return with_launches(
        ensemble, warehouse.plans_and_sales(on_parts=False), facts_in(warehouse), fair
    )


def planned_rows(launches: Launches, warehouse: Warehouse, is_whole: Bools) -> pl.DataFrame:
    """Only the real forecast publishes a series with no sales lines. The backtests score it apart."""
    folds, settings, tables = warehouse.folds, warehouse.settings, []
    for fold in folds.published:
        origin, (series, mean, quantiles) = folds.origins[fold], launches.planned[fold]
        quantiles = with_whole_units(quantiles, mean) if is_whole[fold].all() else quantiles
        rows = from_cells(
            {"forecast": mean, **layers(LEVELS, quantiles)},
            forecaster="ensemble",
            origin_index=origin,
        )
        series = series[rows["series_index"].to_numpy()]
        is_published = warehouse.series_trading.in_scope[series, origin]
        is_published |= origin == folds.final and settings.min_history == 1
        tables.append(rows.with_columns(series_index=series, is_published=is_published))
    return pl.concat(tables, how="vertical_relaxed").cast({pl.Float64: pl.Float32})


def planned_what_ifs(launches: Launches, warehouse: Warehouse) -> pl.DataFrame:
    planned, what_ifs = launches.planned[-1], what_ifs_in(warehouse)
    if launches.plan_effects is None or what_ifs is None or not len(planned.series):
        return what_if_rows(None, warehouse)
    data = warehouse.plans_and_sales(on_parts=True)
    found = of_planned(data, what_ifs, planned, launches.plan_effects, facts_in(warehouse).category)
    return what_if_rows(found, warehouse)
