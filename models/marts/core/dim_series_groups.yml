version: 2

models:
  - name: dim_series_groups
    description: >
      All that a series, or a warehouse's stock, can be grouped by, side by side. One row per series_id.
    config:
      meta:
        grain: [series_id]
        required: [series_id, is_warehouse]
    columns:
      - name: series_id
        data_type: varchar
        description: As in dim_series or fct_warehouse_orders.
      - name: is_warehouse
        data_type: boolean
        description: "Whether it is a warehouse's stock, which has orders but no sales."
      - name: store_id
        data_type: varchar
        description: The store or warehouse; null if it is not a series key.
      - name: region
        data_type: varchar
        description: The region, as a series key or as the store's.
      - name: channel
        data_type: varchar
        description: The channel; null if it is not a series key.
      - name: category
        data_type: varchar
        description: The category, as a series key or as the product's.
      - name: product_id
        data_type: varchar
        description: The product; null if it is not a series key.
      - name: level_1
        data_type: varchar
        description: Its member of the first of the total_levels; null if there is no such level.
      - name: level_2
        data_type: varchar
        description: The same for the second.
      - name: level_3
        data_type: varchar
        description: The same for the third.
      - name: label_1
        data_type: varchar
        description: "level_1 with the name of its level, as in 'department: Fresh', for a dashboard's filter."
      - name: label_2
        data_type: varchar
        description: The same for level_2.
      - name: label_3
        data_type: varchar
        description: The same for level_3.
      - name: store_name
        data_type: varchar
        description: "Null if it has none but its key."
      - name: product_name
        data_type: varchar
        description: "The same for the product."
      - name: label
        data_type: varchar
        description: "Its series keys, each with its name, as the report and the dashboards show it."
