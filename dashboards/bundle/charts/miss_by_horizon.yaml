slice_name: Miss by periods ahead
description: Empty when there is too little history for a backtest.
viz_type: echarts_timeseries_bar
params:
  viz_type: echarts_timeseries_bar
  x_axis: horizon
  metrics: [Miss in backtests, Miss of naive]
  y_axis_format: .0%
  rich_tooltip: true
  show_legend: true
  row_limit: 10000
  xAxisForceCategorical: true
  showTooltipTotal: false
  showTooltipPercentage: false
uuid: ba622ef1-518a-5d48-98b5-cf4d538a5e68
dataset_uuid: 53254f24-2a7d-5983-b198-e4cf995e4a68
version: 1.0.0
