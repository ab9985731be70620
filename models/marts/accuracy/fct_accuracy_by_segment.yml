version: 2

models:
  - name: fct_accuracy_by_segment
    description: >
      Backtest scores for slices of the data, where every forecaster has a forecast. One row per
      segment, member, forecaster.
    config:
      meta:
        grain: [segment, member, forecaster]
        required: [segment, member, forecaster]
    columns:
      - name: segment
        data_type: varchar
        description: "fold, store_id, region, channel, category, cluster, event, promotion or age (at the origin)."
      - name: member
        data_type: varchar
        description: The slice's value.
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
