slice_name: What is overstocked
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [series, on_hand, on_order, order_up_to, excess_units]
  order_by_cols: ['["excess_units", false]', '["series", true]']
  row_limit: 2000000
  server_pagination: true
  server_page_length: 100
  include_search: true
  show_cell_bars: false
  column_config:
    on_hand: {d3NumberFormat: ',.0f', d3SmallNumberFormat: ',.0f'}
    on_order: {d3NumberFormat: ',.0f', d3SmallNumberFormat: ',.0f'}
    order_up_to: {d3NumberFormat: ',.0f', d3SmallNumberFormat: ',.0f'}
    excess_units: {d3NumberFormat: ',.0f', d3SmallNumberFormat: ',.0f'}
  adhoc_filters:
  - {expressionType: SQL, clause: WHERE, sqlExpression: excess_units >= 1}
uuid: 771e49a0-5ba8-5183-83fc-555498529433
dataset_uuid: 1c6f5e3a-7168-506b-bd2b-9da27d00b33c
version: 1.0.0
