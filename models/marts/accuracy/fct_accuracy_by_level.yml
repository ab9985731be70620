version: 2

models:
  - name: fct_accuracy_by_level
    description: >
      Backtest scores of the ensemble's totals. One row per level.
    config:
      meta:
        grain: [level]
        required: [level]
    columns:
      - name: level
        data_type: varchar
        description: "total, the name of a key, or one of the total_levels."
      - name: member_count
        data_type: bigint
        description: Totals at this level.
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
      - name: wape
        data_type: double
        description: Sum of absolute errors over sum of absolute actuals.
      - name: mase
        data_type: double
        description: Mean absolute error over the naive error of the history up to each origin.
      - name: coverage_80
        data_type: double
        description: Share of actuals from p10 to p90.
      - name: coverage_90
        data_type: double
        description: Share of actuals from p05 to p95.
