version: 2

models:
  - name: fct_changes
    description: >
      How each series' forecast and order differ from the last publication, and why. One row per series_id.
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
      - name: previous_run_id
        data_type: varchar
        description: The last run that published this series; null for a new one.
      - name: previous_origin
        data_type: date
        description: That run's origin.
      - name: shared_periods
        data_type: integer
        description: How many periods both runs forecast.
      - name: previous_forecast
        data_type: double
        description: "That run's forecast, summed over the shared periods."
      - name: forecast
        data_type: double
        description: "This run's, over the same periods."
      - name: previous_final_forecast
        data_type: double
        description: "That run's, after overrides."
      - name: final_forecast
        data_type: double
        description: "This run's, after overrides."
      - name: previous_order_quantity
        data_type: double
        description: What that run recommended.
      - name: order_quantity
        data_type: double
        description: What this run recommends.
      - name: withheld_for
        data_type: varchar
        description: The finding for which this run's order is withheld; null if it is not.
      - name: main_cause
        data_type: varchar
        description: "sales, plan, override, stock or setting, whichever moved it most; new_series; or null if nothing moved."
      - name: by_sales
        data_type: double
        description: "Units that new sales, and the season moving on, added to the stock to aim for. With no orders, to the forecast."
      - name: by_plan
        data_type: double
        description: "Units that plans, events and planned closures added."
      - name: by_override
        data_type: double
        description: Units that overrides added.
      - name: by_stock
        data_type: double
        description: "Units that less stock, on hand and on order, added to the need."
      - name: by_setting
        data_type: double
        description: "Takes the place of by_sales if a setting or one of the series' terms changed, as the two cannot be told apart."
      - name: changed_settings
        data_type: varchar
        description: "The settings that differ from that run's, other than those that move no number."
