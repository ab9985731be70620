"""The tables that the `forecast` model writes. A forecast is for `horizon` periods after its origin."""

import polars as pl

from shelfcast.core import EFFECTS, LEVELS
from shelfcast.forecast.backtest.backtester import FitRecord
from shelfcast.forecast.backtest.choices import Choice
from shelfcast.forecast.backtest.statistics import Figure
from shelfcast.forecast.backtest.tuning import Trial
from shelfcast.forecast.ensemble.judgements import Judgement
from shelfcast.forecast.studies import StudyRow
from shelfcast.forecast.tables.ensemble import Weight
from shelfcast.loading.outputs import Layout, typed
from shelfcast.loading.tables import columns_of

SCHEMA = "shelfcast_forecast"


_BY = typed(pl.String, "forecaster")
_CELL = _BY | typed(pl.Int32, "series_index", "origin_index", "horizon")
_WHAT_IF = typed(pl.Int32, "scenario_index", "node_index", "horizon") | {
    **typed(pl.Float32, "under_plan", "under_scenario"),
    "is_far": pl.Boolean,
}

#: What the members make, before they are combined.
MEMBERS = Layout(
    SCHEMA,
    {
        "parameters": columns_of(Choice),
        "trials": columns_of(Trial),
        "members": _CELL | typed(pl.Float32, "mean", "median", *EFFECTS, *LEVELS),
        "extensions": _CELL | typed(pl.Float32, "mean", "median", *EFFECTS),
        "fits": _BY | columns_of(FitRecord) | typed(pl.Boolean, "is_extension"),
        "figures": _BY | columns_of(Figure),
        "what_ifs": _BY | _WHAT_IF,
        "states": typed(pl.Int32, "series_index", "origin_index", "state"),
        "judgements": columns_of(Judgement),
    },
)
FORECAST = Layout(
    SCHEMA,
    {
        # The ensemble's, as far ahead as the orders look, and each member's.
        "forecasts": _CELL | typed(pl.Float32, "forecast", *LEVELS),
        "launches": _CELL
        | typed(pl.Float32, "forecast", *LEVELS)
        | typed(pl.Boolean, "is_published"),
        "launch_what_ifs": _WHAT_IF,
        "effects": typed(pl.Int32, "series_index", "horizon") | typed(pl.Float32, *EFFECTS),
        "weights": columns_of(Weight),
        "own_weights": _BY | typed(pl.Int32, "series_index") | typed(pl.Float32, "forecast_weight"),
        "calibration": {"evidence": pl.Float64, "is_rough": pl.Boolean},
        "persistence": _BY
        | typed(pl.Int32, "origin_index", "periods_apart")
        | typed(pl.Float64, "correlation"),
    },
)
SUMS = Layout(
    SCHEMA,
    {
        "totals": {"level": pl.String, "member": pl.String}
        | typed(pl.Int32, "origin_index", "horizon")
        | dict.fromkeys(("forecast", "actual", "error", "naive_error", *LEVELS), pl.Float64),
        "studies": columns_of(StudyRow),
    },
)
