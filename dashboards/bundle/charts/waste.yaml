slice_name: Waste
viz_type: big_number_total
params: {viz_type: big_number_total, metric: Waste, y_axis_format: ',.0f', subtitle: units of today's orders, header_font_size: 0.4,
  subtitle_font_size: 0.2}
uuid: 023b6543-623c-54c1-947c-8fb50a21473f
dataset_uuid: 1c6f5e3a-7168-506b-bd2b-9da27d00b33c
version: 1.0.0
