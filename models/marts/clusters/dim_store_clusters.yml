version: 2

models:
  - name: dim_store_clusters
    description: >
      Groups of stores with sales of a like shape. One row per cluster_id.
    config:
      meta:
        grain: [cluster_id]
        required: [cluster_id]
    columns:
      - name: cluster_id
        data_type: integer
        description: "The DTW cluster, from 1 for the largest."
      - name: store_count
        data_type: bigint
        description: Stores in it.
      - name: silhouette
        data_type: double
        description: "How distinct it is, -1 to 1; null if it is the only one."
      - name: mean_distance
        data_type: double
        description: Its stores' mean distance to its barycentre.
