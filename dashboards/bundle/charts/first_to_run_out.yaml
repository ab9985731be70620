slice_name: What runs out first, if nothing more is bought
description: Empty when all stock lasts, or there is no stock count.
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [series, runs_out_in, stockout_risk, on_hand, on_order]
  order_by_cols: ['["runs_out_in", true]', '["stockout_risk", false]', '["series", true]']
  row_limit: 100000
  include_search: true
  show_cell_bars: false
  column_config:
    stockout_risk: {d3NumberFormat: .0%, d3SmallNumberFormat: .0%}
    on_hand: {d3NumberFormat: ',.0f', d3SmallNumberFormat: ',.0f'}
    on_order: {d3NumberFormat: ',.0f', d3SmallNumberFormat: ',.0f'}
    runs_out_in: {columnWidth: 90}
  adhoc_filters:
  - {expressionType: SQL, clause: WHERE, sqlExpression: stockout_risk > 0.5 or runs_out_in is not null}
  page_length: 20
uuid: 1c473225-f02b-5b6b-95a6-842a5bdc9f01
dataset_uuid: 1c6f5e3a-7168-506b-bd2b-9da27d00b33c
version: 1.0.0
