slice_name: By store
description: Empty when there is no stock count.
viz_type: table
params:
  viz_type: table
  query_mode: aggregate
  groupby: [store]
  metrics: [Stock, Turns, Cash due, Sales at risk, Write-offs]
  timeseries_limit_metric: Stock
  order_desc: true
  row_limit: 2000000
  page_length: 0
  show_cell_bars: false
uuid: 1affcff0-b774-5725-82b8-3d3020d9a100
dataset_uuid: 1c6ffbcd-0516-5cb1-b280-0b13791b1a40
version: 1.0.0
