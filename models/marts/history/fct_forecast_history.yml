version: 2

models:
  - name: fct_forecast_history
    description: >
      What was published for each series and origin. It survives every rebuild. A rerun takes the
      place of an earlier run, unless a later origin had been published. One row per series_id, measure,
      grain, calendar, origin, period_start.
    config:
      meta:
        grain: [series_id, measure, grain, calendar, origin, period_start]
        required: [series_id, measure, grain, origin, period_start]
    columns:
      - name: series_id
        data_type: varchar
        description: "Identifies the series. It is a digest of its keys, so it is stable between builds."
      - name: store_id
        data_type: varchar
        description: The store; null if it is not a series key.
      - name: region
        data_type: varchar
        description: The region; null if it is not a series key.
      - name: channel
        data_type: varchar
        description: The channel; null if it is not a series key.
      - name: category
        data_type: varchar
        description: The category; null if it is not a series key.
      - name: product_id
        data_type: varchar
        description: The product; null if it is not a series key.
      - name: series_keys
        data_type: varchar
        description: The run's series keys.
      - name: measure
        data_type: varchar
        description: "units, revenue or orders."
      - name: grain
        data_type: varchar
        description: "day, week or month."
      - name: origin
        data_type: date
        description: First day of the last period that the forecast could see.
      - name: period_start
        data_type: date
        description: First day of the period.
      - name: horizon
        data_type: integer
        description: Periods after the origin.
      - name: forecast
        data_type: double
        description: "The mean forecast, which adds up across series."
      - name: p05
        data_type: double
        description: "5% quantile."
      - name: p10
        data_type: double
        description: "10% quantile."
      - name: p50
        data_type: double
        description: The median.
      - name: p90
        data_type: double
        description: "90% quantile."
      - name: p95
        data_type: double
        description: "95% quantile."
      - name: final_forecast
        data_type: double
        description: "The forecast after overrides, which apply to the ensemble alone."
      - name: actual
        data_type: double
        description: "The measure, once it is known."
      - name: backtest_mae
        data_type: double
        description: The series' backtest MAE at the time.
      - name: backtest_rmse
        data_type: double
        description: Its backtest RMSE at the time.
      - name: run_id
        data_type: varchar
        description: dbt's invocation id for the run.
      - name: made_at
        data_type: timestamp
        description: "When the run started, in UTC."
      - name: is_demo
        data_type: boolean
        description: Whether the run was the synthetic demo.
      - name: format_version
        data_type: integer
        description: The layout in which the row was stored.
      - name: p20
        data_type: double
        description: The 20% quantile; null in rows of format 1.
      - name: p30
        data_type: double
        description: The 30% quantile; null in rows of format 1.
      - name: p40
        data_type: double
        description: The 40% quantile; null in rows of format 1.
      - name: p60
        data_type: double
        description: The 60% quantile; null in rows of format 1.
      - name: p70
        data_type: double
        description: The 70% quantile; null in rows of format 1.
      - name: p80
        data_type: double
        description: The 80% quantile; null in rows of format 1.
      - name: was_live
        data_type: boolean
        description: "False if it was made after a later origin had been published, as with an old as_of. Such rows are not judged."
      - name: calendar
        data_type: varchar
        description: The fiscal calendar that its periods were cut by, or gregorian.
