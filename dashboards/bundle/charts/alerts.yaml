slice_name: Drift, worst first
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [series, message, live_value, allowed_value]
  order_by_cols: ['["place", true]', '["excess", false]', '["series", true]']
  row_limit: 100000
  include_search: true
  show_cell_bars: false
  column_config:
    live_value: {d3NumberFormat: ',.1f', d3SmallNumberFormat: ',.1f'}
    allowed_value: {d3NumberFormat: ',.1f', d3SmallNumberFormat: ',.1f'}
  page_length: 20
uuid: ec4c962e-f56f-56d4-9532-b86cf572f4d4
dataset_uuid: 5697ffc7-21e3-55ad-b915-2ed2dd2df1fb
version: 1.0.0
