slice_name: Where most is missed
description: Empty when there is too little history for a backtest.
viz_type: table
params:
  viz_type: table
  query_mode: aggregate
  groupby: [series]
  metrics: [Missed in all, Miss in backtests, Lean]
  timeseries_limit_metric: Missed in all
  order_desc: true
  row_limit: 100000
  include_search: true
  show_cell_bars: false
  page_length: 20
uuid: c6f87f7f-8ec8-5568-ac3b-81b4a3553ccd
dataset_uuid: 53254f24-2a7d-5983-b198-e4cf995e4a68
version: 1.0.0
