version: 2

models:
  - name: fct_sarimax_diagnostics
    description: >
      The order and residual checks of the final SARIMAX fits. One row per series_id.
    config:
      meta:
        grain: [series_id]
        required: [series_id]
    columns:
      - name: series_id
        data_type: varchar
        description: "Identifies the series. It is a digest of its keys, so it is stable between builds."
      - name: tuning_group
        data_type: varchar
        description: The group of series that shares parameters.
      - name: p
        data_type: integer
        description: Autoregressive order.
      - name: d
        data_type: integer
        description: Differences.
      - name: q
        data_type: integer
        description: Moving-average order.
      - name: seasonal_p
        data_type: integer
        description: Weekly autoregressive order.
      - name: seasonal_d
        data_type: integer
        description: Weekly differences.
      - name: seasonal_q
        data_type: integer
        description: Weekly moving-average order.
      - name: aicc
        data_type: double
        description: Corrected Akaike criterion of the ARIMA part.
      - name: ljung_box_p_value
        data_type: double
        description: "Under 0.05, the residuals still hold a pattern."
