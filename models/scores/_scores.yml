version: 2

models:
  - name: forecast_findings
    description: One row per offender among the fits, overrides, scenarios and outside forecasts.
  - name: int_backtest_periods
    description: One row per series, scored origin and horizon, with how many forecasters cover it.
  - name: int_naive_errors
    description: One row per series and origin.
  - name: int_outside_days
    description: One row per outside forecast and day that it covers.
  - name: int_outside_errors
    description: One row per outside forecaster, series and period with sales, beside the ensemble's nearest forecast.
  - name: int_outside_periods
    description: One row per outside forecaster, series and period, with whether it covers the whole period.
  - name: int_scored_errors
    description: One row per forecaster, series, scored origin and horizon, with the actual.
  - name: int_scored_periods
    description: One row per series, scored origin and horizon, with what every forecaster is scored against.
  - name: significance_tests
    description: One row per test and pair of forecasters.
