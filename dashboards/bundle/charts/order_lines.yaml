slice_name: What to order
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [series, supplier, order_quantity, order_value, withheld_reason]
  order_by_cols: ['["order_quantity", false]']
  row_limit: 1000
  page_length: 0
  include_search: true
  show_cell_bars: false
  column_config:
    order_quantity: {d3NumberFormat: ',.0f', d3SmallNumberFormat: ',.0f'}
    order_value: {d3NumberFormat: ',.0f', d3SmallNumberFormat: ',.0f'}
  adhoc_filters:
  - {expressionType: SQL, clause: WHERE, sqlExpression: "order_quantity > 0 or withheld_reason != ''"}
uuid: dc9645b2-a821-5813-93d0-067e4e8aeaed
dataset_uuid: 1c6f5e3a-7168-506b-bd2b-9da27d00b33c
version: 1.0.0
