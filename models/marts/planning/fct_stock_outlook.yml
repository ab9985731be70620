version: 2

models:
  - name: fct_stock_outlook
    description: >
      What the stock will be worth and will cost, if sales go as forecast and the schedule is ordered. One row per
      series_id, period_start.
    config:
      meta:
        grain: [series_id, period_start]
        required: [series_id, period_start, closing_stock]
    columns:
      - name: series_id
        data_type: varchar
        description: "As in fct_order_recommendations or fct_warehouse_orders."
      - name: store_id
        data_type: varchar
        description: "The store or warehouse; null if it is not a series key."
      - name: region
        data_type: varchar
        description: "The region; null if it is not a series key."
      - name: channel
        data_type: varchar
        description: "The channel; null if it is not a series key."
      - name: category
        data_type: varchar
        description: "The category; null if it is not a series key."
      - name: product_id
        data_type: varchar
        description: "The product; null if it is not a series key."
      - name: is_warehouse
        data_type: boolean
        description: "Whether it is what a warehouse holds for its stores."
      - name: supplier
        data_type: varchar
        description: "Null if none is given."
      - name: period_start
        data_type: date
        description: "First day of the period."
      - name: closing_stock
        data_type: double
        description: "At its end."
      - name: stock_value
        data_type: double
        description: "That at the unit_cost of today's order."
      - name: bought_units
        data_type: double
        description: "What arrives from suppliers in it, open orders included."
      - name: cash_due
        data_type: double
        description: "What that costs."
      - name: expired_units
        data_type: double
        description: "What passes its date in it."
      - name: write_off
        data_type: double
        description: "What that cost."
