"""Loads what orders are planned from, for a batch of series at a time."""

import numpy as np
import polars as pl
from duckdb import DuckDBPyRelation

from shelfcast.core import LEVELS, Calendar
from shelfcast.loading.query import Query
from shelfcast.loading.tables import arrays, only_row
from shelfcast.orders.policy.paths import Outlook, Persistence
from shelfcast.orders.policy.terms import Terms
from shelfcast.settings import Settings

#: Series times periods in one batch, which bounds the memory that planning takes.
CELLS_PER_BATCH = 400_000


def terms_in(rows: pl.DataFrame) -> Terms:
    return Terms._make(rows[name].to_numpy() for name in Terms._fields)


def longest_step(forecasts: DuckDBPyRelation) -> int:
    return int(only_row(forecasts.aggregate("coalesce(max(horizon), 1) as step"))["step"])


def persistence_in(rows: DuckDBPyRelation) -> Persistence:
    """From one forecaster's rows at one origin."""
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
