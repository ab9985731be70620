version: 2

models:
  - name: dim_series
    description: >
      A series and its state at the newest origin. One row per series_id.
    config:
      meta:
        grain: [series_id]
        required: [series_id]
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
      - name: status
        data_type: varchar
        description: "planned (it has yet to go on sale), new, active, inactive or closed."
      - name: demand_class
        data_type: varchar
        description: "smooth, erratic, intermittent, lumpy or no_sales."
      - name: in_scope
        data_type: boolean
        description: Whether min_history and still_trading_only let it be forecast.
      - name: first_period
        data_type: date
        description: Its first period with a sales line; null if it has none yet.
      - name: history_periods
        data_type: integer
        description: Periods since then.
      - name: abc_class
        data_type: varchar
        description: "A for the series that make the first 80% of the last year's sales value, B for the next 15%, and C for the rest."
      - name: shelf_category
        data_type: varchar
        description: "Its category, looked up from its product if category is not a series key."
      - name: is_slow_mover
        data_type: boolean
        description: "Whether it is too small and sells too seldom for the learners, and so is forecast from its rate of sale alone. See min_learned_series."
      - name: xyz_class
        data_type: varchar
        description: "How steadily it sold in the last year: X if its standard deviation is at most half its mean, Y if at most its mean, and else Z."
