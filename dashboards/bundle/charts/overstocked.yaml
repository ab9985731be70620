slice_name: What is overstocked
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [series, stock_status, on_hand, cover_days, last_sold_on, at_stake, action]
  order_by_cols: ['["place", true]']
  row_limit: 2000000
  server_pagination: true
  server_page_length: 100
  include_search: true
  show_cell_bars: false
  column_config:
    on_hand: {d3NumberFormat: ',.0f', d3SmallNumberFormat: ',.0f'}
    cover_days: {d3NumberFormat: ',.0f', d3SmallNumberFormat: ',.0f'}
    at_stake: {d3NumberFormat: ',.0f', d3SmallNumberFormat: ',.0f'}
  adhoc_filters:
  - {expressionType: SQL, clause: WHERE, sqlExpression: 'stock_status in (''excess'', ''dead'')'}
uuid: 771e49a0-5ba8-5183-83fc-555498529433
dataset_uuid: 1c6ffbcd-0516-5cb1-b280-0b13791b1a40
version: 1.0.0
