slice_name: What has no order, and may need one
description: Empty when every series has a count and none is withheld.
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [series, supplier, order_up_to, why_no_order]
  order_by_cols: ['["order_up_to", false]', '["series", true]']
  row_limit: 2000000
  include_search: true
  show_cell_bars: false
  column_config:
    order_up_to: {d3NumberFormat: ',.0f', d3SmallNumberFormat: ',.0f'}
  adhoc_filters:
  - {expressionType: SQL, clause: WHERE, sqlExpression: why_no_order is not null}
  page_length: 20
uuid: 2415f0d4-9cdd-5e94-8b72-f8c4d53d702a
dataset_uuid: 1c6f5e3a-7168-506b-bd2b-9da27d00b33c
version: 1.0.0
