version: 2

models:
  - name: fct_candidate_forecasts
    description: >
      Every forecaster's forecast, the ensemble's too. Filter on forecaster before adding up. One
      row per series_id, forecaster, period_start.
    config:
      meta:
        grain: [series_id, forecaster, period_start]
        required: [series_id, forecaster, period_start, p20, p30, p40, p60, p70, p80]
        rules:
          quantiles_are_in_order: >-
            0 <= p05 and isfinite(forecast + p95) and p05 <= p10 and p10 <= p20 and p20 <= p30 and p30 <= p40 and p40
            <= p50 and p50 <= p60 and p60 <= p70 and p70 <= p80 and p80 <= p90 and p90 <= p95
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
      - name: forecaster
        data_type: varchar
        description: The forecaster's name.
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
      - name: p20
        data_type: double
        description: "20% quantile."
      - name: p30
        data_type: double
        description: "30% quantile."
      - name: p40
        data_type: double
        description: "40% quantile."
      - name: p60
        data_type: double
        description: "60% quantile."
      - name: p70
        data_type: double
        description: "70% quantile."
      - name: p80
        data_type: double
        description: "80% quantile."
