"""Loads what orders are planned from, for a batch of series at a time."""

import numpy as np
import polars as pl
from duckdb import DuckDBPyRelation

from shelfcast.core import LEVELS, Calendar
from shelfcast.planning.paths import Outlook, Persistence
from shelfcast.planning.terms import Terms
from shelfcast.settings import Settings
from shelfcast.steps._warehouse.query import Query
from shelfcast.steps._warehouse.tables import arrays, only_row

#: Series times periods in one batch, which bounds the memory that planning takes.
CELLS_PER_BATCH = 400_000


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
        "review_period": settings.review_period,
        "lead_periods": pl.col("lead_time").cast(pl.Float64)
        if "lead_time" in given.columns
        else settings.lead_time,
        "lead_days": pl.lit([0]),
        "order_days": pl.lit([], pl.List(pl.Int64)),
        "shelf_life": np.inf,
        "source_index": pl.lit(None, pl.Int32),
        "is_warehouse": False,
        "is_warehouse_sales": False,
        "purchase": 0,
        "min_order_value": 0.0,
        "unit_cost": np.nan,
        "in_date": 0.0,
        "undated_units": pl.col("on_order") if "on_order" in given.columns else 0.0,
        "lots": pl.lit(
            None, pl.List(pl.Struct(dict.fromkeys(["arrives", "expires", "units"], pl.Float64)))
        ),
    }
    return given.with_columns(
        **{name: value for name, value in defaults.items() if name not in given.columns}
    )


def terms_in(rows: pl.DataFrame) -> Terms:
    return Terms._make(rows[name].to_numpy() for name in Terms._fields)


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
    is_whole, year = rows["is_whole"].to_numpy(), Calendar.from_settings(settings).year
    return Outlook(grid[..., 0], grid[..., 1:], is_whole, persistence, year)


def filled(outlook: Outlook) -> Outlook:
    """With zero where there is no forecast, as for a warehouse."""
    return outlook._replace(
        mean=np.nan_to_num(outlook.mean), quantiles=np.nan_to_num(outlook.quantiles)
    )
