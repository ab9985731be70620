"""Joins the backtester to the runtime: pools of series, executors and kept fits."""
