slice_name: In excess
viz_type: big_number_total
params: {viz_type: big_number_total, metric: Excess, y_axis_format: ',.0f', subtitle: units above target, header_font_size: 0.4,
  subtitle_font_size: 0.2}
uuid: c9a912e2-6016-532f-aac6-234f356881c3
dataset_uuid: 1c6f5e3a-7168-506b-bd2b-9da27d00b33c
version: 1.0.0
