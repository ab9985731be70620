"""From demand and its features to one forecast, with its backtests and totals. `run` shows the way."""

from shelfcast.forecast.outputs import FORECAST
from shelfcast.forecast.run import run_forecast

__all__ = ["FORECAST", "run_forecast"]
