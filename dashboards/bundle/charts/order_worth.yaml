slice_name: Worth
viz_type: big_number_total
params: {viz_type: big_number_total, metric: Worth, y_axis_format: ',.0f', subtitle: 'at cost, where given', header_font_size: 0.4,
  subtitle_font_size: 0.2}
uuid: 54926f3e-ebdc-551a-ab2c-df645516712f
dataset_uuid: 1c6f5e3a-7168-506b-bd2b-9da27d00b33c
version: 1.0.0
