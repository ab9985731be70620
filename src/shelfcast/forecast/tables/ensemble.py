"""What the pipeline made of one partition, as rows."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import polars as pl
import pyarrow as pa

from shelfcast.core import EFFECTS, Forecast
from shelfcast.core.arrays import Bools, Ints
from shelfcast.core.forecast import Blend
from shelfcast.forecast.backtest.folds import Fold, every_fold
from shelfcast.forecast.backtest.what_ifs import Tried
from shelfcast.forecast.ensemble.calibration import is_rough
from shelfcast.forecast.ensemble.pipeline import Pipeline
from shelfcast.forecast.launches.facts import Launches
from shelfcast.forecast.launches.what_ifs import planned_what_ifs
from shelfcast.forecast.tables.members import fit_rows, published_rows
from shelfcast.forecast.tables.what_ifs import what_if_rows, what_ifs_in
from shelfcast.forecasters.catalogue import REPLAYED
from shelfcast.loading.loader import Loader
from shelfcast.loading.tables import (
    as_tables,
    from_arrays,
    from_cells,
    from_rows,
    layers,
    renumbered,
)

#: Rows, and the name of their table.
_Rows = Iterator[tuple[str, pl.DataFrame]]


class Weight(NamedTuple):
    forecaster: str
    origin_index: int
    segment: str
    series_count: int
    forecast_weight: float
    p50_weight: float


def ensemble_tables(
    pipeline: Pipeline,
    forecasts: list[Forecast],
    members: Iterable[tuple[str, list[Forecast]]],
    partition: Loader,
    own: Ints,
) -> dict[str, pa.Table]:
    """Only for the `own` series, and not for the like items that `partition` borrowed from other partitions."""
    parts = [
        *(_of_member(name, theirs, partition) for name, theirs in members),
        _of_ensemble(pipeline, forecasts, partition),
        _how_it_was_made(pipeline, forecasts, partition),
    ]
    tables = defaultdict(list)
    for name, rows in (each for part in parts for each in part):
        rows = renumbered(rows, partition.indices)
        if len(partition.indices) > len(own) and "series_index" in rows.columns:
            rows = rows.filter(pl.col("series_index").fill_null(own[0]).is_between(own[0], own[-1]))
        tables[name].append(rows)
    return as_tables(**tables)


def weights_of(blends: Sequence[Blend], origin: int) -> Iterator[Weight]:
    for segment, series, names, for_mean, for_median in blends:
        for name, of_mean, of_median in zip(
            names, for_mean.mean(1), for_median.mean(1), strict=True
        ):
            if of_mean:
                yield Weight(name, origin, segment, len(series), of_mean, of_median)


def _of_member(name: str, forecasts: list[Forecast], partition: Loader) -> _Rows:
    for origin, forecast in zip(partition.folds.origins, forecasts, strict=True):
        yield "forecasts", published_rows(forecast, forecaster=name, origin_index=origin)
        if name in REPLAYED:
            yield from _persistence(name, origin, forecast)


def _of_ensemble(pipeline: Pipeline, forecasts: list[Forecast], partition: Loader) -> _Rows:
    """A planned series is published only by the real forecast. The backtests score it apart."""
    settings, folds = partition.settings, partition.folds
    is_near = pl.col("horizon") <= settings.horizon
    for fold, forecast in zip(every_fold(pipeline.data), forecasts, strict=True):
        rows = published_rows(forecast, forecaster="ensemble", origin_index=fold.origin)
        series = rows["series_index"].to_numpy()
        is_planned = _is_planned(pipeline.launches, fold)[series]
        is_published = fold.in_scope[series] | (
            fold.origin == folds.final and settings.min_history == 1
        )
        is_published &= fold.origin >= folds.first_scored
        yield "forecasts", rows.filter(~is_planned | is_published)
        if fold.origin >= folds.first_scored:
            yield (
                "launches",
                rows.with_columns(is_published=is_published).filter(is_planned, is_near),
            )
        yield from _persistence("ensemble", fold.origin, forecast)


def _how_it_was_made(pipeline: Pipeline, forecasts: list[Forecast], partition: Loader) -> _Rows:
    final = forecasts[-1]
    assert final.effects is not None
    assert final.calibration is not None
    pairs = zip(partition.folds.origins, forecasts, strict=True)
    yield (
        "weights",
        from_rows(
            Weight, (row for origin, each in pairs for row in weights_of(each.blends, origin))
        ),
    )
    yield "own_weights", _own_weights(final.blends)
    yield "effects", from_cells(layers(EFFECTS, final.effects))
    calibration = {
        "evidence": [final.calibration.evidence],
        "is_rough": [is_rough(final.calibration)],
    }
    yield "calibration", pl.DataFrame(calibration)
    yield "fits", fit_rows("ensemble", pipeline.log)
    yield "launch_what_ifs", what_if_rows(_tried(pipeline.launches, final, partition), partition)


def _is_planned(launches: Launches | None, fold: Fold) -> Bools:
    if launches is None:
        return np.zeros(fold.data.series_count, bool)
    return launches.standing(fold.origin).is_planned


def _persistence(name: str, origin: int, forecast: Forecast) -> _Rows:
    if forecast.calibration is not None:
        correlations = forecast.calibration.persistence
        columns = {"periods_apart": np.arange(len(correlations)), "correlation": correlations}
        yield "persistence", from_arrays(columns, forecaster=name, origin_index=origin)


def _own_weights(blends: Sequence[Blend]) -> pl.DataFrame:
    tables = [
        from_arrays(
            {"series_index": blend.series, "forecast_weight": weights.astype(np.float32)},
            forecaster=name,
        )
        for blend in blends
        for name, weights in zip(blend.members, blend.for_mean, strict=True)
    ]
    return pl.concat(tables) if tables else pl.DataFrame(schema={"series_index": pl.Int32})


def _tried(launches: Launches | None, final: Forecast, partition: Loader) -> Tried | None:
    if launches is None or (what_ifs := what_ifs_in(partition)) is None:
        return None
    return planned_what_ifs(
        final, launches, partition.plans_and_sales(on_subseries=True).with_panel(what_ifs=what_ifs)
    )
