slice_name: Which method did best, over all series
description: Empty when there is too little history for a backtest.
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [forecaster, wape, bias, coverage_80]
  order_by_cols: ['["wape", true]']
  row_limit: 1000
  page_length: 0
  include_search: false
  show_cell_bars: false
  column_config:
    wape: {d3NumberFormat: .1%, d3SmallNumberFormat: .1%}
    bias: {d3NumberFormat: +.1%, d3SmallNumberFormat: +.1%}
    coverage_80: {d3NumberFormat: .0%, d3SmallNumberFormat: .0%}
uuid: 0d5328cc-33c8-573d-9097-f39374e09f1a
dataset_uuid: 346dc046-3d39-5a46-83e8-3b4885b5f16c
version: 1.0.0
