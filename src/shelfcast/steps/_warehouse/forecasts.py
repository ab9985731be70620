"""A `Forecast` as rows, and back again."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import polars as pl
import pyarrow as pa

from shelfcast.arrays import Floats, Ints
from shelfcast.backtesting._backtester import FitRecord, FoldResult
from shelfcast.backtesting._statistics import Figure
from shelfcast.combining._stacking import Member
from shelfcast.combining._states import State
from shelfcast.core import EFFECTS, LEVELS, Forecast
from shelfcast.forecasters.catalogue import entries_for
from shelfcast.steps._warehouse.query import Query
from shelfcast.steps._warehouse.source import Warehouse
from shelfcast.steps._warehouse.tables import (
    from_arrays,
    from_cells,
    from_rows,
    layers,
    renumbered,
    stack,
)
from shelfcast.steps._warehouse.what_ifs import what_if_rows


def forecast_rows(forecast: Forecast, **constants: str | int) -> pl.DataFrame:
    """A row for each series and step that has a mean."""
    columns = {"mean": forecast.mean, "median": forecast.median}
    if forecast.effects is not None:
        columns |= layers(EFFECTS, forecast.effects)
    return from_cells(columns | _quantile_columns(forecast), **constants)


def member_table(
    results: Sequence[FoldResult], figures: Iterable[Figure], pool: Warehouse | None
) -> pa.Table:
    """What a forecaster made of one pool. With no results, only the columns."""
    nothing = np.empty((0, 1), np.float32)
    columns = forecast_rows(
        Forecast(nothing, nothing, np.empty((0, 1, len(EFFECTS)), np.float32)), origin_index=0
    )
    series = np.empty(0, int) if pool is None else pool.indices
    return stack(
        forecast=[renumbered(columns, series), *_forecasts_of(results, series)],
        fit=[_log_of(results, series)],
        figure=[renumbered(from_rows(Figure, figures), series)],
        what_if=[what_if_rows(results[-1].tried if results else None, pool)],
    )


def guide_table(results: Sequence[FoldResult], pool: Warehouse) -> pa.Table:
    series = pool.indices
    return stack(guide=_forecasts_of(results, series), guide_fit=[_log_of(results, series)])


def state_table(states: Ints, pool: Warehouse) -> pl.DataFrame:
    """From [origins, series]. A series with no row is young."""
    fold, series = np.nonzero(states != State.young)
    origins = np.array(pool.folds.origins, np.int32)[fold]
    rows = from_arrays(
        {"series_index": series, "origin_index": origins, "state": states[fold, series]}
    )
    return renumbered(rows, pool.indices)


def states_in(pool: Warehouse, rows: Query) -> Ints:
    """[origins, series] from `state_table`."""
    states = np.full((len(pool.folds.origins), len(pool.indices)), State.young, np.int8)
    for own, (origin, state) in rows.batches(
        "series_index", pool.indices, ["origin_index", "state"]
    ):
        states[np.searchsorted(pool.folds.origins, origin), own] = state
    return states


def published_rows(forecast: Forecast, **constants: str | int) -> pl.DataFrame:
    """The same, with the columns that the marts have."""
    return from_cells({"forecast": forecast.mean} | _quantile_columns(forecast), **constants)


def forecasts_in(pool: Warehouse, rows: Query, names: list[str]) -> dict[str, list[Forecast]]:
    """From `forecast_rows`: the named forecasters' at every origin, without their effects."""
    means, medians = pool.forecasts(rows, names, "mean", "median")
    return {
        name: list(map(Forecast, *pair)) for name, *pair in zip(names, means, medians, strict=True)
    }


def members_in(
    pool: Warehouse, rows: Query, names: list[str], with_quantiles: list[str]
) -> list[Member]:
    """The same in full. Only those in `with_quantiles` have quantiles of their own to load."""
    forecasts, entries = forecasts_in(pool, rows, names), entries_for(pool.settings)
    final = rows.where(f"origin_index = {pool.folds.final}")
    effects = _columns_last(pool.forecasts(final, names, *EFFECTS)[:, :, -1])
    for name, own in zip(names, effects, strict=True):
        forecasts[name][-1] = replace(forecasts[name][-1], effects=own)
    for name in with_quantiles:
        [quantiles] = _columns_last(
            pool.forecasts(rows, [name], *(f"coalesce({each}, 'nan')" for each in LEVELS))
        )
        forecasts[name] = [
            replace(each, quantiles=own)
            for each, own in zip(forecasts[name], quantiles, strict=True)
        ]
    return [Member(name, entries[name], forecasts[name]) for name in names]


def _forecasts_of(results: Sequence[FoldResult], series: Ints) -> list[pl.DataFrame]:
    rows = (forecast_rows(each.forecast, origin_index=each.origin) for each in results)
    return [renumbered(each, series) for each in rows]


def _log_of(results: Sequence[FoldResult], series: Ints) -> pl.DataFrame:
    records = (record for each in results for record in each.log)
    return renumbered(from_rows(FitRecord, records), series)


def _quantile_columns(forecast: Forecast) -> dict[str, Floats]:
    return {} if forecast.quantiles is None else layers(LEVELS, forecast.quantiles)


def _columns_last(cube: Floats) -> Floats:
    return np.stack(list(cube), axis=-1)
