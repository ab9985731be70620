"""Loads what orders are planned from, for a batch of series at a time."""

import numpy as np
import polars as pl
from duckdb import DuckDBPyRelation

from shelfcast.arrays import Ints
from shelfcast.core import LEVELS, Calendar
from shelfcast.planning.paths import Outlook, Persistence
from shelfcast.planning.stock import Supply
from shelfcast.planning.terms import Terms
from shelfcast.settings import Settings
from shelfcast.steps._warehouse.query import Query
from shelfcast.steps._warehouse.tables import arrays, only_row

#: Series times periods in one batch, which bounds the memory that planning takes.
CELLS_PER_BATCH = 400_000


def batches(series: Ints, cells_per_series: int, workers: int) -> list[Ints]:
    """No series' plan depends on another's, so neither does it on how they are cut."""
    count = max(len(series) * cells_per_series // CELLS_PER_BATCH + 1, workers)
    return [batch for batch in np.array_split(series, count) if len(batch)]


def with_defaults(given: pl.DataFrame, settings: Settings) -> pl.DataFrame:
    """A caller's own table may have fewer columns than int_series_stock."""
    level = settings.service_level
    defaults = {
        "lead_time": settings.lead_time,
        "pack_size": 1.0,
        "min_order": 0.0,
        "service_level": level if isinstance(level, float) else np.nan,
        "shortage_cost": settings.shortage_cost,
        "holding_cost": settings.holding_cost,
        "capacity": settings.capacity or 0.0,
        "write_off": 0.0,
        "periods_left": np.inf,
        "is_whole": False,
    }
    missing = {name: value for name, value in defaults.items() if name not in given.columns}
    return given.with_columns(pl.lit(value).alias(name) for name, value in missing.items())


def terms_in(rows: pl.DataFrame) -> Terms:
    return Terms._make(rows[name].to_numpy() for name in Terms._fields)


def supply_in(rows: pl.DataFrame, periods: int) -> Supply:
    """What is on order with no date arrives evenly over the lead time."""
    arriving, wait = np.zeros((2, len(rows), periods))
    if "deliveries" in rows.columns:
        listed = rows.with_row_index().select("index", "deliveries").drop_nulls()
        dated = listed.explode("deliveries").unnest("deliveries").filter(pl.col("step") <= periods)
        cells = dated["index"].to_numpy(), dated["step"].to_numpy() - 1
        arriving[cells], wait[cells] = dated["units"].to_numpy(), dated["wait"].to_numpy()
    undated = rows["undated_units" if "undated_units" in rows.columns else "on_order"]
    spread_over = np.maximum(rows["lead_time"].to_numpy(), 1)[:, None]
    shares = (np.arange(periods) < spread_over) / spread_over
    arriving += undated.fill_null(0).to_numpy()[:, None] * shares
    return Supply(rows["on_hand"].fill_null(0).cast(pl.Float64).to_numpy(), arriving, wait)


def longest_step(forecasts: DuckDBPyRelation) -> int:
    return int(only_row(forecasts.aggregate("coalesce(max(horizon), 1) as step"))["step"])


def persistence_in(rows: DuckDBPyRelation | None) -> Persistence:
    """From one forecaster's rows at one origin."""
    if rows is None:
        return Persistence()
    return Persistence.fitted_to(arrays(rows.order("periods_apart"))["correlation"])


def outlook_in(
    forecasts: Query,
    steps: int,
    persistence: Persistence,
    rows: pl.DataFrame,
    settings: Settings,
) -> Outlook:
    """From one forecaster's rows at one origin. A series with none has a mean of NaN."""
    grid = forecasts.by_step(rows["series_index"].to_numpy(), steps, ["forecast", *LEVELS])
    is_whole, year = rows["is_whole"].to_numpy(), Calendar.of(settings.grain).year
    return Outlook(grid[..., 0], grid[..., 1:], is_whole, persistence, year)
