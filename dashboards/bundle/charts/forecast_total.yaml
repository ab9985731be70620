slice_name: Forecast
viz_type: big_number_total
params: {viz_type: big_number_total, metric: Forecast, y_axis_format: ',.0f', subtitle: over the whole horizon, header_font_size: 0.4,
  subtitle_font_size: 0.2}
uuid: 8a123c77-1ad1-5aef-bd37-38e2dac52424
dataset_uuid: cf918886-fb59-56f8-b755-cb3fa5a58128
version: 1.0.0
