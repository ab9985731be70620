version: 2

models:
  - name: fct_cluster_barycentres
    description: >
      Each cluster's typical shape. One row per cluster_id, period_start.
    config:
      meta:
        grain: [cluster_id, period_start]
        required: [cluster_id, period_start]
    columns:
      - name: cluster_id
        data_type: integer
        description: "The DTW cluster, from 1 for the largest."
      - name: period_start
        data_type: date
        description: "First day of the point, which may average several periods."
      - name: barycentre
        data_type: double
        description: Sales in standard deviations from a store's own mean.
