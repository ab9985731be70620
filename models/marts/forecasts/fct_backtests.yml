version: 2

models:
  - name: fct_backtests
    description: >
      What each forecaster said at each scored origin, beside what happened. One row per
      series_id, forecaster, origin, period_start. The ensemble's members have quantiles other than p50
      only with the full_evidence setting.
    config:
      meta:
        grain: [series_id, forecaster, origin, period_start]
        required: [series_id, forecaster, origin, period_start, forecast, p50]
        rules:
          the_ensemble_has_quantiles: >-
            forecaster != 'ensemble' or (p05 + p10 + p20 + p30 + p40 + p60 + p70 + p80 + p90 + p95) is not null
          quantiles_are_in_order: >-
            0 <= p05 and isfinite(forecast + p95) and p05 <= p10 and p10 <= p20 and p20 <= p30 and p30 <= p40 and p40
            <= p50 and p50 <= p60 and p60 <= p70 and p70 <= p80 and p80 <= p90 and p90 <= p95
          look_forward: >-
            period_start > origin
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
      - name: fold
        data_type: integer
        description: "The scored fold, from 1 for the oldest."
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
        description: "The measure, net of returns; null if unknown."
      - name: standardised_residual
        data_type: double
        description: "Actual less forecast, in standard deviations from that series' and forecaster's mean."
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
