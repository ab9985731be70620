slice_name: What is overstocked
description: Empty when nothing is in excess or dead, or there is no stock count.
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [series, stock_status, on_hand, cover_days, last_sold_on, at_stake, action]
  order_by_cols: ['["place", true]']
  row_limit: 100000
  include_search: true
  show_cell_bars: false
  column_config:
    on_hand: {d3NumberFormat: ',.0f', d3SmallNumberFormat: ',.0f'}
    cover_days: {d3NumberFormat: ',.0f', d3SmallNumberFormat: ',.0f'}
    at_stake: {d3NumberFormat: ',.0f', d3SmallNumberFormat: ',.0f'}
    last_sold_on: {columnWidth: 90}
  adhoc_filters:
  - {expressionType: SQL, clause: WHERE, sqlExpression: 'stock_status in (''excess'', ''dead'')'}
  page_length: 20
uuid: 771e49a0-5ba8-5183-83fc-555498529433
dataset_uuid: 1c6ffbcd-0516-5cb1-b280-0b13791b1a40
version: 1.0.0
