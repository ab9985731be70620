slice_name: By period
viz_type: table
params:
  viz_type: table
  query_mode: aggregate
  groupby: [period]
  metrics: [Forecast, After overrides, Low (10%), High (90%)]
  timeseries_limit_metric: {expressionType: SQL, sqlExpression: min(period), label: first}
  order_desc: false
  row_limit: 100000
  include_search: false
  show_cell_bars: false
  adhoc_filters:
  - {expressionType: SQL, clause: WHERE, sqlExpression: forecast is not null}
  page_length: 0
  column_config:
    period: {columnWidth: 90}
uuid: 0238e400-601d-5096-a54e-fe27e0d2e085
dataset_uuid: cf918886-fb59-56f8-b755-cb3fa5a58128
version: 1.0.0
