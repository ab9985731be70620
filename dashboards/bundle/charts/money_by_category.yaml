slice_name: By category
description: Empty when there is no stock count.
viz_type: table
params:
  viz_type: table
  query_mode: aggregate
  groupby: [category]
  metrics: [Stock, Turns, Cash due, Sales at risk, Write-offs]
  timeseries_limit_metric: Stock
  order_desc: true
  row_limit: 2000000
  page_length: 0
  show_cell_bars: false
uuid: d4bc4cf0-6956-5a03-ac65-f42adc8812f5
dataset_uuid: 1c6ffbcd-0516-5cb1-b280-0b13791b1a40
version: 1.0.0
