version: 2

models:
  - name: fct_forecast_totals
    description: >
      Sums of the forecast, with intervals from the errors of those sums. One row per level,
      member, period_start.
    config:
      meta:
        grain: [level, member, period_start]
        required: [level, member, period_start]
        rules:
          quantiles_are_in_order: >-
            0 <= p05 and p05 <= p10 and p10 <= p50 and p50 <= p90 and p90 <= p95 and isfinite(forecast + p95)
    columns:
      - name: level
        data_type: varchar
        description: "total, the name of a key, or one of the total_levels."
      - name: member
        data_type: varchar
        description: The key's value; All for the total.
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
      - name: final_forecast
        data_type: double
        description: "The forecast after overrides, which apply to the ensemble alone."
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
