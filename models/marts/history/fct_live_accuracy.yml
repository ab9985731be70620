version: 2

models:
  - name: fct_live_accuracy
    description: >
      Scores of the forecasts that were really published. One row per series_id, measure, grain, calendar,
      horizon.
    config:
      meta:
        grain: [series_id, measure, grain, calendar, horizon]
        required: [series_id, measure, grain, horizon]
    columns:
      - name: series_id
        data_type: varchar
        description: "Identifies the series. It is a digest of its keys, so it is stable between builds."
      - name: measure
        data_type: varchar
        description: "units, revenue or orders."
      - name: grain
        data_type: varchar
        description: "day, week or month."
      - name: horizon
        data_type: integer
        description: Periods after the origin.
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
      - name: final_forecast_mae
        data_type: double
        description: MAE after overrides.
      - name: coverage_80
        data_type: double
        description: Share of actuals from p10 to p90.
      - name: coverage_90
        data_type: double
        description: Share of actuals from p05 to p95.
      - name: calendar
        data_type: varchar
        description: The fiscal calendar that its periods were cut by, or gregorian.
