"""From forecasters to a forecast: folds, backtests, tuning, the ensemble and its spread."""
