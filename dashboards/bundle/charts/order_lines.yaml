slice_name: What to order from suppliers
description: Empty when nothing has to be bought, or there is no stock count.
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [series, supplier, order_number, order_date, order_quantity, order_value, arrives_on, stockout_risk]
  order_by_cols: ['["order_quantity", false]', '["series", true]']
  row_limit: 2000000
  include_search: true
  show_cell_bars: false
  column_config:
    order_quantity: {d3NumberFormat: ',.3~f', d3SmallNumberFormat: ',.3~f'}
    order_value: {d3NumberFormat: ',.2f', d3SmallNumberFormat: ',.2f'}
    stockout_risk: {d3NumberFormat: .0%, d3SmallNumberFormat: .0%}
    order_date: {columnWidth: 90}
    arrives_on: {columnWidth: 90}
  adhoc_filters:
  - {expressionType: SQL, clause: WHERE, sqlExpression: order_quantity > 0 and supplied_by is null}
  page_length: 20
uuid: dc9645b2-a821-5813-93d0-067e4e8aeaed
dataset_uuid: 1c6f5e3a-7168-506b-bd2b-9da27d00b33c
version: 1.0.0
