"""Combines the forecasters, and gives each its quantiles."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.ensemble import blends, combine
from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.intervals import LEVELS, quantiles
from shelfcast.panel import EFFECTS
from shelfcast.progress import Progress
from shelfcast.steps.tables import from_cells, from_rows, stack
from shelfcast.steps.training_set import Warehouse, one_heavy_step


class Weight(NamedTuple):
    forecaster: str
    origin_index: int
    segment: str
    series_count: int
    forecast_weight: float
    p50_weight: float


@one_heavy_step
def ensemble(
    session: DuckDBPyConnection, training_set: DuckDBPyRelation, members: DuckDBPyRelation
) -> pa.Table:
    warehouse = Warehouse(session, training_set)
    outcomes, rows = warehouse.outcomes, members.filter("kind = 'forecast'")
    origins, tables, weights = outcomes.origins, [], []
    names, (means, medians) = warehouse.forecasts(rows, "mean", "median")
    effects = np.stack(
        [warehouse.forecasts(rows, effect)[1][0, :, -1].copy() for effect in EFFECTS], axis=-1
    )
    priors = np.array([CATALOGUE[name].prior_weight for name in names])
    mean, median = np.full((2, *means.shape[1:]), np.nan, np.float32)
    explained = np.full(effects.shape[1:], np.nan, np.float32)
    with Progress("ensemble and intervals", len(names) + 2) as progress:
        for fold, segment, series, for_mean, for_median in blends(means, medians, priors, outcomes):
            mean[fold, series] = combine(means[:, fold, series], for_mean)
            median[fold, series] = combine(medians[:, fold, series], for_median)
            if fold == len(origins) - 1:
                explained[series] = combine(effects[:, series], for_mean)
            weights += [
                Weight(name, origins[fold], segment, len(series), *pair)
                for name, *pair in zip(names, for_mean, for_median, strict=True)
                if pair[0]
            ]
        progress.advance()
        first = origins.index(warehouse.folds.first_scored)
        for name, own_mean, own_median in zip(
            [*names, "ensemble"], [*means, mean], [*medians, median], strict=True
        ):
            spread = quantiles(own_median, own_mean, outcomes, range(first, len(origins)))
            for fold, origin in enumerate(origins):
                grids = {"forecast": own_mean[fold]}
                if fold >= first:
                    grids |= zip(LEVELS, np.moveaxis(spread[fold - first], -1, 0), strict=True)
                tables.append(from_cells(grids, forecaster=name, origin_index=origin))
            progress.advance()
    return stack(
        forecast=tables,
        weight=[from_rows(Weight, weights)],
        effect=[from_cells(dict(zip(EFFECTS, np.moveaxis(explained, -1, 0), strict=True)))],
    )
