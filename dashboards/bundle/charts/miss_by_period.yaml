slice_name: Miss by period. Published forecasts appear once their sales are in.
description: Empty when there is too little history for a backtest.
viz_type: echarts_timeseries_line
params:
  viz_type: echarts_timeseries_line
  x_axis: period_start
  metrics: [Miss in backtests, Miss as published, Miss of naive]
  y_axis_format: .0%
  rich_tooltip: true
  show_legend: true
  row_limit: 10000
  x_axis_time_format: '%Y-%m-%d'
  tooltipTimeFormat: '%Y-%m-%d'
  markerEnabled: true
  showTooltipTotal: false
  showTooltipPercentage: false
uuid: dc6662a2-b12a-5469-9ee8-4c8017458924
dataset_uuid: 53254f24-2a7d-5983-b198-e4cf995e4a68
version: 1.0.0
