slice_name: Where each fiscal period will land
description: Empty unless fiscal_calendar is set.
viz_type: table
params:
  viz_type: table
  query_mode: aggregate
  groupby: [fiscal_period_name]
  metrics: [Sold so far, Still forecast, Expected in all]
  timeseries_limit_metric: First
  order_desc: false
  row_limit: 1000
  show_cell_bars: false
uuid: d1136372-79a9-55d4-819e-6f938f4dc975
dataset_uuid: dc5d2406-3d3e-5406-92cc-c37c22812aa9
version: 1.0.0
