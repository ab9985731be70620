version: 2

models:
  - name: fct_forecast_components
    description: >
      Each forecast split into parts that add up to it, against the series' usual conditions. One
      row per series_id, period_start.
    config:
      meta:
        grain: [series_id, period_start]
        required: [series_id, period_start]
    columns:
      - name: series_id
        data_type: varchar
        description: "Identifies the series. It is a digest of its keys, so it is stable between builds."
      - name: period_start
        data_type: date
        description: First day of the period.
      - name: horizon
        data_type: integer
        description: Periods after the origin.
      - name: forecast
        data_type: double
        description: "The mean forecast, which adds up across series."
      - name: base
        data_type: double
        description: The level in usual conditions.
      - name: season
        data_type: double
        description: "What the time of year, month and week add."
      - name: events
        data_type: double
        description: What holidays and events add.
      - name: price_and_promotion
        data_type: double
        description: "What prices, promotions and other plans add."
      - name: signals
        data_type: double
        description: What signals add.
