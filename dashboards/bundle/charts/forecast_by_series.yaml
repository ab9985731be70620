slice_name: Biggest series
viz_type: table
params:
  viz_type: table
  query_mode: aggregate
  groupby: [series]
  metrics: [Forecast, After overrides]
  timeseries_limit_metric: Forecast
  order_desc: true
  row_limit: 100000
  include_search: true
  show_cell_bars: false
  adhoc_filters:
  - {expressionType: SQL, clause: WHERE, sqlExpression: forecast is not null}
  page_length: 20
uuid: 0bc2d456-978d-56e1-8cac-b798933814e5
dataset_uuid: cf918886-fb59-56f8-b755-cb3fa5a58128
version: 1.0.0
