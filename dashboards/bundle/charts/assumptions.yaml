slice_name: What the forecast assumes, warnings first
description: Empty when no series has an outlier, a gap, a shift or an untried plan.
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [series, severity, reason, fix]
  order_by_cols: ['["place", true]', '["series", true]', '["reason", true]']
  row_limit: 100000
  include_search: true
  show_cell_bars: false
  page_length: 20
uuid: 55228c0c-1c22-5379-aa71-87aa64f070f5
dataset_uuid: d9eabeae-8064-51c6-86da-6626fb1b7e17
version: 1.0.0
