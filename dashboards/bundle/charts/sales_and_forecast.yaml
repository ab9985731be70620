slice_name: Sales, the forecast and its 80% range (for one series, store, category or level, or for all)
viz_type: echarts_timeseries_line
params:
  viz_type: echarts_timeseries_line
  x_axis: period_start
  metrics: [Sold, Forecast, Low (10%), High (90%)]
  y_axis_format: ',.0f'
  rich_tooltip: true
  show_legend: true
  row_limit: 10000
  x_axis_time_format: '%Y-%m-%d'
  tooltipTimeFormat: '%Y-%m-%d'
  showTooltipTotal: false
  showTooltipPercentage: false
uuid: 2278236c-0e6f-5009-be2b-5a0b32e5fb21
dataset_uuid: cf918886-fb59-56f8-b755-cb3fa5a58128
version: 1.0.0
