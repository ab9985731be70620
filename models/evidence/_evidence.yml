version: 2

models:
  - name: int_backtest_periods
    description: One row per series, scored origin and horizon, with how many forecasters cover it.
  - name: int_errors_by_age
    description: One row per scored forecast, with the series' age at its origin. It has those made before a launch too.
  - name: int_naive_errors
    description: One row per series and origin.
  - name: int_outside_days
    description: One row per outside forecast and day that it covers.
  - name: int_outside_errors
    description: The outside forecasts that have an actual.
  - name: int_outside_forecasts
    description: One row per outside forecaster, series and period.
  - name: int_outside_periods
    description: One row per outside forecaster, series and period, with whether it covers the whole period.
  - name: int_outside_shared
    description: The outside forecasts that the ensemble's backtests also cover.
  - name: int_scored_errors
    description: One row per forecaster, series, scored origin and horizon, with the actual.
  - name: int_scored_periods
    description: One row per series, scored origin and horizon, with what every forecaster is scored against.
  - name: int_shared_errors
    description: The scored errors where every forecaster has one.
