version: 2

models:
  - name: fct_cluster_barycentres
    description: >
      Each cluster's typical shape. One row per cluster_id, period_start.
    data_tests:
      - one_row_per:
          name: fct_cluster_barycentres_keeps_its_grain
          arguments:
            mart: ref('shelfcast', 'fct_cluster_barycentres')
            columns: [cluster_id, period_start]
    columns:
      - name: cluster_id
        data_type: integer
        description: "The DTW cluster, from 1 for the largest."
        constraints: [{type: not_null}]
      - name: period_start
        data_type: date
        description: "First day of the point, which may average several periods."
        constraints: [{type: not_null}]
      - name: barycentre
        data_type: double
        description: Sales in standard deviations from a store's own mean.
