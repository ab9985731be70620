slice_name: What changed since the last publication
description: Empty until there is an earlier publication to compare with.
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [series, previous_forecast, forecast, previous_order_quantity, order_quantity, main_cause]
  order_by_cols: ['["size", false]', '["series", true]']
  row_limit: 100000
  include_search: true
  show_cell_bars: false
  column_config:
    previous_forecast: {d3NumberFormat: ',.0f', d3SmallNumberFormat: ',.0f'}
    forecast: {d3NumberFormat: ',.0f', d3SmallNumberFormat: ',.0f'}
    previous_order_quantity: {d3NumberFormat: ',.0f', d3SmallNumberFormat: ',.0f'}
    order_quantity: {d3NumberFormat: ',.3~f', d3SmallNumberFormat: ',.3~f'}
  page_length: 20
uuid: 53bdd886-a674-5180-8128-3bed00d798bc
dataset_uuid: 2c3eaf3e-78e9-5d1e-ad9f-38c3f19ba693
version: 1.0.0
