version: 2

models:
  - name: fct_order_schedule
    description: >
      Every order in the horizon, today's included, if sales go as forecast. Those with no supplied_by go to
      suppliers. One row per series_id, order_date.
    config:
      meta:
        grain: [series_id, order_date]
        required: [series_id, is_warehouse, order_date, order_quantity, arrives_on]
        rules:
          is_consistent: >-
            order_quantity > 0 and arrives_on >= order_date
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
      - name: order_date
        data_type: date
        description: The day on which it is placed.
      - name: order_quantity
        data_type: double
        description: "Units, in packs and within minimums. A review that orders nothing has no row."
      - name: order_value
        data_type: double
        description: "What the supplier is paid; null for an order to a warehouse, or if products gives no cost."
      - name: arrives_on
        data_type: date
        description: "The first day on which it is on sale, at the median lead time."
      - name: supplier
        data_type: varchar
        description: "From stock or products; null if not given, or if the series has several."
      - name: supplied_by
        data_type: varchar
        description: The warehouse that it orders from; null if it orders from its supplier.
      - name: transfer_quantity
        data_type: double
        description: "What the warehouse will be able to send of it; null without a warehouse, or if that has no usable count."
