version: 2

models:
  - name: fct_order_reasons
    description: >
      Why each order of a series or a warehouse is what it is. The units add up to order_quantity. One row per
      series_id, reason.
    config:
      meta:
        grain: [series_id, reason]
        required: [series_id, is_warehouse, reason, place, units]
    columns:
      - name: series_id
        data_type: varchar
        description: As in fct_order_recommendations or fct_warehouse_orders.
      - name: store_id
        data_type: varchar
        description: The store or warehouse that orders; null if it is not a series key.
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
      - name: is_warehouse
        data_type: boolean
        description: "Whether it is a warehouse's order."
      - name: reason
        data_type: varchar
        description: "demand, safety_stock, on_hand, on_order, lost_before_arrival, expiry, surplus, not_an_order_day, already_sent, as_published, packs, supplier_minimum, budget or in_warehouse_order. Any but demand is left out if it is zero."
      - name: place
        data_type: integer
        description: "Its place in that list, to sort by."
      - name: units
        data_type: double
        description: What it adds to the order. Negative takes away.
