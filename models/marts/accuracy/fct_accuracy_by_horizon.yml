version: 2

models:
  - name: fct_accuracy_by_horizon
    description: >
      Backtest scores, on the series and periods that every forecaster covers. One row per
      horizon, forecaster.
    config:
      meta:
        grain: [horizon, forecaster]
        required: [horizon, forecaster]
    columns:
      - name: horizon
        data_type: integer
        description: Periods after the origin.
      - name: forecaster
        data_type: varchar
        description: The forecaster's name.
      - name: series_count
        data_type: bigint
        description: Series covered.
      - name: point_count
        data_type: bigint
        description: Forecasts compared with an actual.
      - name: bias
        data_type: double
        description: Sum of errors over sum of actuals. Positive means forecast too high.
      - name: mae
        data_type: double
        description: Mean absolute error.
      - name: rmse
        data_type: double
        description: Root mean squared error.
      - name: r2
        data_type: double
        description: "1 less squared errors over the actuals' variation; null if they do not vary."
      - name: wape
        data_type: double
        description: Sum of absolute errors over sum of absolute actuals.
      - name: mape
        data_type: double
        description: "Mean absolute percentage error, over non-zero actuals."
      - name: rmspe
        data_type: double
        description: "Root mean squared percentage error, over non-zero actuals."
      - name: smape
        data_type: double
        description: "Symmetric percentage error (0 to 2), over non-zero actuals."
      - name: mase
        data_type: double
        description: Mean absolute error over the naive error of the history up to each origin.
      - name: p50_mase
        data_type: double
        description: MASE of the median.
      - name: rmsse
        data_type: double
        description: "Root mean squared scaled error, averaged over series."
      - name: arme
        data_type: double
        description: Absolute mean error over the mean forecaster's; geometric mean over series.
      - name: armae
        data_type: double
        description: MAE over the mean forecaster's; geometric mean over series.
      - name: armse
        data_type: double
        description: MSE over the mean forecaster's; geometric mean over series.
      - name: pinball_loss
        data_type: double
        description: Mean pinball loss of the five quantiles.
      - name: coverage_80
        data_type: double
        description: Share of actuals from p10 to p90.
      - name: coverage_90
        data_type: double
        description: Share of actuals from p05 to p95.
