slice_name: To order
viz_type: big_number_total
params: {viz_type: big_number_total, metric: Units, y_axis_format: ',.0f', subtitle: units from suppliers, header_font_size: 0.4,
  subtitle_font_size: 0.2}
uuid: 6748c989-060b-51e1-973a-30864356d73f
dataset_uuid: 1c6f5e3a-7168-506b-bd2b-9da27d00b33c
version: 1.0.0
