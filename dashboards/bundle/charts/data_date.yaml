slice_name: Date of the data
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [last_sale_on, built_on]
  order_by_cols: ['["built_on", true]']
  row_limit: 1000
  page_length: 0
  include_search: false
  show_cell_bars: false
uuid: 1bd09dd1-0aae-5ead-beee-c62fba1393b2
dataset_uuid: e96ad7bb-73bb-53b7-98d2-94d09c6da176
version: 1.0.0
