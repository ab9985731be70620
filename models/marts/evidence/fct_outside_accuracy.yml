version: 2

models:
  - name: fct_outside_accuracy
    description: >
      Scores of other systems' forecasts, over every period that they forecast in time. One row
      per series_id, forecaster.
    config:
      meta:
        grain: [series_id, forecaster]
        required: [series_id, forecaster]
    columns:
      - name: series_id
        data_type: varchar
        description: "Identifies the series. It is a digest of its keys, so it is stable between builds."
      - name: forecaster
        data_type: varchar
        description: The forecaster's name.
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
        description: "Null: outside forecasts have no quantiles."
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
        description: "Null: outside forecasts have no quantiles."
      - name: coverage_80
        data_type: double
        description: "Null: outside forecasts have no quantiles."
      - name: coverage_90
        data_type: double
        description: "Null: outside forecasts have no quantiles."
