slice_name: Running out
viz_type: big_number_total
params: {viz_type: big_number_total, metric: Running out, y_axis_format: ',.0f', subtitle: before an order can come, header_font_size: 0.4,
  subtitle_font_size: 0.2}
uuid: c6d9eccd-a6f3-57ba-a371-88c59ae5d39d
dataset_uuid: 1c6f5e3a-7168-506b-bd2b-9da27d00b33c
version: 1.0.0
