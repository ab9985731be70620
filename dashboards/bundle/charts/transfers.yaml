slice_name: What stores need from their warehouse
description: Empty when no store is supplied by a warehouse, or none needs anything.
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [series, supplied_by, order_quantity, transfer_quantity, stockout_risk]
  order_by_cols: ['["stockout_risk", false]', '["series", true]']
  row_limit: 2000000
  include_search: true
  show_cell_bars: false
  column_config:
    order_quantity: {d3NumberFormat: ',.3~f', d3SmallNumberFormat: ',.3~f'}
    transfer_quantity: {d3NumberFormat: ',.3~f', d3SmallNumberFormat: ',.3~f'}
    stockout_risk: {d3NumberFormat: .0%, d3SmallNumberFormat: .0%}
  adhoc_filters:
  - {expressionType: SQL, clause: WHERE, sqlExpression: order_quantity > 0 and supplied_by is not null}
  page_length: 20
uuid: e1da0b13-1ea7-563c-8d82-a91a1624b739
dataset_uuid: 1c6f5e3a-7168-506b-bd2b-9da27d00b33c
version: 1.0.0
