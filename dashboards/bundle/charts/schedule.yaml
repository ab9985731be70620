slice_name: Orders to come
description: Empty when nothing has to be bought in the horizon, or there is no stock count.
viz_type: table
params:
  viz_type: table
  query_mode: aggregate
  groupby: [order_date, supplier]
  metrics: [Units, Worth]
  timeseries_limit_metric: {expressionType: SQL, sqlExpression: min(order_date), label: first}
  order_desc: false
  row_limit: 2000000
  page_length: 0
  show_cell_bars: false
  column_config:
    order_date: {columnWidth: 90}
uuid: 4423305c-5008-5e9e-b9bf-16ac0e456b72
dataset_uuid: 94b414d7-3140-5851-8dc7-9a9c7fa28056
version: 1.0.0
