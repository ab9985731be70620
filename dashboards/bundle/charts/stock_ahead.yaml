slice_name: Through the horizon
description: Empty when there is no stock count.
viz_type: table
params:
  viz_type: table
  query_mode: aggregate
  groupby: [period]
  metrics: [Stock, Cash due]
  timeseries_limit_metric: {expressionType: SQL, sqlExpression: min(period), label: first}
  order_desc: false
  row_limit: 2000000
  page_length: 0
  show_cell_bars: false
  column_config:
    period: {columnWidth: 90}
uuid: 53df3849-c316-5bad-b104-8325528695c2
dataset_uuid: b497b5f0-2770-54bb-8777-e021d5625f1c
version: 1.0.0
