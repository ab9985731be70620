version: 2

models:
  - name: fct_order_reasons
    description: >
      Why each order of a series or a warehouse is what it is. The units add up to order_quantity. One row per
      series_id, reason, for_series_id.
    config:
      meta:
        grain: [series_id, reason, for_series_id]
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
        description: "One of those that the guide to orders lists, such as demand, safety_stock or packs. Any but demand is left out if it is zero."
      - name: place
        data_type: integer
        description: "Its place among them, to sort by."
      - name: units
        data_type: double
        description: What it adds to the order. Negative takes away.
      - name: for_series_id
        data_type: varchar
        description: "For bundle_demand, the bundle that needs those units."
      - name: for_product_id
        data_type: varchar
        description: "That bundle's product; null if product_id is not a series key."
