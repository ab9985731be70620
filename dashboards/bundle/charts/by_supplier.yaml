slice_name: By supplier
description: Empty when nothing has to be bought, or there is no stock count.
viz_type: table
params:
  viz_type: table
  query_mode: aggregate
  groupby: [supplier]
  metrics: [Lines, Units, Worth]
  timeseries_limit_metric: Units
  order_desc: true
  row_limit: 2000000
  page_length: 0
  show_cell_bars: false
  adhoc_filters:
  - {expressionType: SQL, clause: WHERE, sqlExpression: order_quantity > 0 and supplied_by is null}
uuid: 2434aab1-4fc4-5744-87e7-97a8fed7d5c0
dataset_uuid: 1c6f5e3a-7168-506b-bd2b-9da27d00b33c
version: 1.0.0
