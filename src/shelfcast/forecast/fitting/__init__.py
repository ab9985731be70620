"""Joins the backtester to the runtime: partitions of series, executors and cached fits."""
