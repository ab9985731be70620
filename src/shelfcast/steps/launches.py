"""The part of the ensemble's step that deals with launches and openings."""

import numpy as np
import polars as pl

from shelfcast.forecasting.assembly import Ensemble
from shelfcast.forecasting.intervals import LEVELS, with_whole_units
from shelfcast.forecasting.launches import Facts, Launches, Planned, with_launches
from shelfcast.forecasting.track_record import Outcomes
from shelfcast.forecasting.what_ifs import of_planned
from shelfcast.steps.tables import arrays, from_cells, layers
from shelfcast.steps.training_set import Warehouse
from shelfcast.steps.what_ifs import what_if_rows, what_ifs_in


def launched(ensemble: Ensemble, warehouse: Warehouse, fair: Outcomes) -> Launches:
    facts, folds = _facts(warehouse), warehouse.folds
    is_recent = facts.start >= max(folds.origins[0] - fair.year // 2, 0)
    if not is_recent.any():
        return Launches(ensemble, [Planned.none(1)] * len(folds.origins), None)
    data = warehouse.training_set(on_parts=False, groups=("plans", "events"))
    return with_launches(ensemble, data, facts, fair)


def planned_rows(launches: Launches, warehouse: Warehouse) -> pl.DataFrame:
    """Only the real forecast publishes a series with no sales lines. The backtests score it apart."""
    folds, settings, tables = warehouse.folds, warehouse.settings, []
    is_whole = warehouse.outcomes.is_whole() & (settings.measure != "revenue")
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
    data = warehouse.training_set(on_parts=True, groups=("plans", "events"))
    found = of_planned(data, what_ifs, planned, launches.plan_effects, _facts(warehouse).category)
    return what_if_rows(found, warehouse)


def _facts(warehouse: Warehouse) -> Facts:
    columns = arrays(warehouse.relation("int_launches").order("series_index"))
    return Facts._make(np.asarray(columns[name]) for name in Facts._fields)
