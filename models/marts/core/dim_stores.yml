version: 2

models:
  - name: dim_stores
    description: >
      Stores from the lookup and from the sales. One row per store_id.
    config:
      meta:
        grain: [store_id]
        required: [store_id]
    columns:
      - name: store_id
        data_type: varchar
        description: The store.
      - name: region
        data_type: varchar
        description: Its region.
      - name: store_type
        data_type: varchar
        description: Its type.
      - name: opened_on
        data_type: date
        description: Its opening day.
      - name: closed_on
        data_type: date
        description: Its last day.
      - name: attributes
        data_type: varchar
        description: "The lookup's other columns, as JSON."
      - name: cluster_id
        data_type: integer
        description: Its DTW cluster; null if it has no sales.
      - name: cluster_distance
        data_type: double
        description: "DTW distance to its cluster's barycentre, per point."
      - name: supplied_by
        data_type: varchar
        description: The warehouse that it orders from; null if it orders from suppliers.
      - name: is_warehouse
        data_type: boolean
        description: Whether it supplies other stores.
      - name: store_name
        data_type: varchar
        description: "From stores, or else from the sales."
      - name: address
        data_type: varchar
        description: "Where its orders are delivered."
