"""A `Forecast` as rows, and back again."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import polars as pl
import pyarrow as pa

from shelfcast.core import EFFECTS, LEVELS, Forecast
from shelfcast.core.arrays import Floats, Ints
from shelfcast.forecast.backtest.backtester import FitRecord, FoldResult
from shelfcast.forecast.backtest.statistics import Figure
from shelfcast.forecast.ensemble.stacking import Member
from shelfcast.forecast.ensemble.states import State
from shelfcast.forecast.tables.what_ifs import what_if_rows
from shelfcast.forecasters.catalogue import entries_for
from shelfcast.loading.loader import Loader
from shelfcast.loading.query import Query
from shelfcast.loading.tables import (
    as_tables,
    from_arrays,
    from_cells,
    from_rows,
    layers,
    renumbered,
)


def forecast_rows(forecast: Forecast, **constants: str | int) -> pl.DataFrame:
    """A row for each series and step that has a mean."""
    columns = {"mean": forecast.mean, "median": forecast.median}
    if forecast.effects is not None:
        columns |= layers(EFFECTS, forecast.effects)
    return from_cells(columns | _quantile_columns(forecast), **constants)


def member_tables(
    name: str, results: Sequence[FoldResult], figures: Iterable[Figure], partition: Loader
) -> dict[str, pa.Table]:
    """What a forecaster made of one partition."""
    series, by = partition.indices, pl.lit(name).alias("forecaster")
    return as_tables(
        members=_forecasts_of(name, results, series),
        fits=[_log_of(name, results, series)],
        figures=[renumbered(from_rows(Figure, figures), series).with_columns(by)],
        what_ifs=[what_if_rows(results[-1].tried, partition).with_columns(by)],
    )


def extension_tables(
    name: str, results: Sequence[FoldResult], partition: Loader
) -> dict[str, pa.Table]:
    log = _log_of(name, results, partition.indices).with_columns(is_extension=True)
    return as_tables(extensions=_forecasts_of(name, results, partition.indices), fits=[log])


def fit_rows(name: str, records: Iterable[FitRecord]) -> pl.DataFrame:
    return from_rows(FitRecord, records).with_columns(forecaster=pl.lit(name), is_extension=False)


def state_table(states: Ints, partition: Loader) -> pl.DataFrame:
    """From [origins, series]. A series with no row is young."""
    fold, series = np.nonzero(states != State.young)
    origins = np.array(partition.folds.origins, np.int32)[fold]
    rows = from_arrays(
        {"series_index": series, "origin_index": origins, "state": states[fold, series]}
    )
    return renumbered(rows, partition.indices)


def states_in(partition: Loader, rows: Query) -> Ints:
    """[origins, series] from `state_table`."""
    states = np.full((len(partition.folds.origins), len(partition.indices)), State.young, np.int8)
    for own, (origin, state) in rows.batches(
        "series_index", partition.indices, ["origin_index", "state"]
    ):
        states[np.searchsorted(partition.folds.origins, origin), own] = state
    return states


def published_rows(forecast: Forecast, **constants: str | int) -> pl.DataFrame:
    """The same, with the columns that the marts have."""
    return from_cells(
        {"forecast": forecast.mean, "p50": forecast.median} | _quantile_columns(forecast),
        **constants,
    )


def forecasts_in(partition: Loader, rows: Query, names: list[str]) -> dict[str, list[Forecast]]:
    """From `forecast_rows`: the named forecasters' at every origin, without their effects."""
    means, medians = partition.forecasts(rows, names, "mean", "median")
    return {
        name: list(map(Forecast, *pair)) for name, *pair in zip(names, means, medians, strict=True)
    }


def members_in(
    partition: Loader, rows: Query, names: list[str], with_quantiles: list[str]
) -> list[Member]:
    """The same in full. Only those in `with_quantiles` have quantiles of their own to load."""
    forecasts, entries = forecasts_in(partition, rows, names), entries_for(partition.settings)
    final = rows.where(f"origin_index = {partition.folds.final}")
    effects = _columns_last(partition.forecasts(final, names, *EFFECTS)[:, :, -1])
    for name, own in zip(names, effects, strict=True):
        forecasts[name][-1] = replace(forecasts[name][-1], effects=own)
    for name in with_quantiles:
        [quantiles] = _columns_last(
            partition.forecasts(rows, [name], *(f"coalesce({each}, 'nan')" for each in LEVELS))
        )
        forecasts[name] = [
            replace(each, quantiles=own)
            for each, own in zip(forecasts[name], quantiles, strict=True)
        ]
    return [Member(name, entries[name], forecasts[name]) for name in names]


def _forecasts_of(name: str, results: Sequence[FoldResult], series: Ints) -> list[pl.DataFrame]:
    rows = (
        forecast_rows(each.forecast, forecaster=name, origin_index=each.origin) for each in results
    )
    return [renumbered(each, series) for each in rows]


def _log_of(name: str, results: Sequence[FoldResult], series: Ints) -> pl.DataFrame:
    records = (record for each in results for record in each.log)
    return renumbered(fit_rows(name, records), series)


def _quantile_columns(forecast: Forecast) -> dict[str, Floats]:
    return {} if forecast.quantiles is None else layers(LEVELS, forecast.quantiles)


def _columns_last(cube: Floats) -> Floats:
    return np.stack(list(cube), axis=-1)
