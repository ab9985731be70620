slice_name: By supplier
description: Empty when there is no stock count.
viz_type: table
params:
  viz_type: table
  query_mode: aggregate
  groupby: [supplier]
  metrics: [Stock, Turns, Cash due, Sales at risk, Write-offs]
  timeseries_limit_metric: Stock
  order_desc: true
  row_limit: 2000000
  page_length: 0
  show_cell_bars: false
uuid: cf3d8382-0760-5305-b2e0-6d45741dcc7a
dataset_uuid: 1c6ffbcd-0516-5cb1-b280-0b13791b1a40
version: 1.0.0
