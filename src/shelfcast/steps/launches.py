"""The part of the ensemble's step that deals with launches and openings."""

import numpy as np
import polars as pl

from shelfcast.arrays import Bools, Ints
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
    data = warehouse.plans_and_sales(on_parts=False)
    return with_launches(ensemble, data, facts, fair)


def likenesses_of(warehouse: Warehouse, series: Ints) -> Ints:
    """The series that these follow, which may be in other pools."""
    launches = warehouse.relation("int_launches")
    naming = launches.filter(f"series_index between {series[0]} and {series[-1]} and start >= 0")
    named = arrays(naming.filter("like_item >= 0 or like_series >= 0"))
    items, others = (np.unique(named[name]).tolist() for name in ("like_item", "like_series"))
    if not items:
        return np.empty(0, int)
    is_named = f"item in (select unnest({items})) or series_index in (select unnest({others}))"
    return arrays(launches.filter(f"not is_planned and ({is_named})"))["series_index"]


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
    found = of_planned(data, what_ifs, planned, launches.plan_effects, _facts(warehouse).category)
    return what_if_rows(found, warehouse)


def _facts(warehouse: Warehouse) -> Facts:
    rows = warehouse.rows("int_launches").frame("series_index", warehouse.indices)
    facts = Facts._make(rows[name].to_numpy() for name in Facts._fields)
    return facts.renumbered(warehouse.indices)
