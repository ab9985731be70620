version: 2

models:
  - name: fct_ensemble_weights
    description: >
      The ensemble's weights, each from errors known at its origin. One row per origin,
      series_segment, forecaster.
    config:
      meta:
        grain: [origin, series_segment, forecaster]
        required: [origin, series_segment, forecaster]
    columns:
      - name: origin
        data_type: date
        description: First day of the last period that the forecast could see.
      - name: fold_role
        data_type: varchar
        description: "warmup, scored or final."
      - name: series_segment
        data_type: varchar
        description: "The state: regular, growing, intermittent, seasonal, turning, shifted or young; and the number of members if some were skipped."
      - name: forecaster
        data_type: varchar
        description: The forecaster's name.
      - name: series_count
        data_type: bigint
        description: Series covered.
      - name: forecast_weight
        data_type: double
        description: "Its weight in the mean, averaged over those series."
      - name: p50_weight
        data_type: double
        description: "Its weight in the median, averaged over those series."
