slice_name: Expected stock in stores if nothing more is bought
description: Empty when there is no stock count.
viz_type: echarts_timeseries_bar
params:
  viz_type: echarts_timeseries_bar
  x_axis: period
  metrics: [Closing stock, Deliveries, Lost sales, Waste]
  y_axis_format: ',.0f'
  rich_tooltip: true
  show_legend: true
  row_limit: 10000
  x_axis_sort: period
  x_axis_sort_asc: true
  xAxisForceCategorical: true
  showTooltipTotal: false
  showTooltipPercentage: false
uuid: 9df75049-eda2-5a5c-a8b0-7c077e40a1d1
dataset_uuid: a95c8d74-6a23-59b6-ace4-c9fc00ddccbd
version: 1.0.0
