slice_name: Next period
viz_type: big_number_total
params: {viz_type: big_number_total, metric: Next period, y_axis_format: ',.0f', subtitle: the first that is forecast,
  header_font_size: 0.4, subtitle_font_size: 0.2}
uuid: c8429aa0-0b6b-5fdd-9fb4-bb9ef2e5c16f
dataset_uuid: cf918886-fb59-56f8-b755-cb3fa5a58128
version: 1.0.0
