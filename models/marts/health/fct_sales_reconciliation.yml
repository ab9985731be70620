version: 2

models:
  - name: fct_sales_reconciliation
    description: >
      Where every row of the sales input went. One row per outcome, excluded_by.
    config:
      meta:
        grain: [outcome, excluded_by]
        required: [outcome]
    columns:
      - name: outcome
        data_type: varchar
        description: "kept, excluded or rejected."
      - name: excluded_by
        data_type: varchar
        description: "duplicate, overlapping_files, row_filter, status, channel, order_value, after_as_of or summary_row."
      - name: row_count
        data_type: bigint
        description: Rows.
      - name: units
        data_type: double
        description: "Their units, where readable."
