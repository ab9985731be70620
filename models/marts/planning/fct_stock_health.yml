version: 2

models:
  - name: fct_stock_health
    description: >
      Each holding's value, cover and verdict, even if it never sold. An empty shelf with no demand is left out. One row
      per series_id, store_id, region, channel, category, product_id.
    config:
      meta:
        grain: [series_id, store_id, region, channel, category, product_id]
        required: [stock_status, on_hand, place]
        rules:
          has_one_action: (stock_status = 'healthy') = (action is null)
    columns:
      - name: series_id
        data_type: varchar
        description: "As in fct_order_recommendations or fct_warehouse_orders; null if it has never sold there."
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
      - name: shelf_category
        data_type: varchar
        description: "Its category, even if that is not a series key."
      - name: supplier
        data_type: varchar
        description: "Null if none is given."
      - name: on_hand
        data_type: double
        description: "In date, and before today's transfers."
      - name: on_order
        data_type: double
        description: "On its way."
      - name: unit_cost
        data_type: double
        description: "In our own money, before any price break."
      - name: stock_value
        data_type: double
        description: "on_hand at unit_cost."
      - name: daily_demand
        data_type: double
        description: "The forecast for a day of the horizon. A warehouse has its stores'."
      - name: cover_days
        data_type: double
        description: "on_hand over daily_demand; null if nothing is forecast."
      - name: last_sold_on
        data_type: date
        description: "Its last sale, in a bundle or in its stores too."
      - name: stock_status
        data_type: varchar
        description: "out, short, healthy, excess or dead."
      - name: action
        data_type: varchar
        description: "chase, move, stop_ordering, mark_down or write_off; null if it is healthy."
      - name: units_at_stake
        data_type: double
        description: "The sales that it will lose, or the stock that is too much."
      - name: money_at_stake
        data_type: double
        description: "The margin on those sales, or the cost of that stock."
      - name: place
        data_type: bigint
        description: "Its rank by money_at_stake, and then by units_at_stake."
      - name: units_at_risk
        data_type: double
        description: "The sales that it can expect to lose before an order could arrive."
      - name: sales_at_risk
        data_type: double
        description: "Those at their price."
      - name: leftover_units
        data_type: double
        description: "What will expire or be left when it ends, if sales go as forecast and nothing more is bought."
      - name: leftover_value
        data_type: double
        description: "Those at unit_cost."
      - name: days_to_clear
        data_type: double
        description: "The days until then."
      - name: markdown
        data_type: double
        description: "The cut in price that would earn most from the stock that is left; 0.2 is 20% off."
      - name: markdown_gain
        data_type: double
        description: "The revenue that it would add."
      - name: markdown_note
        data_type: varchar
        description: "Why there is no markdown for a leftover."
