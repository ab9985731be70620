slice_name: Without an order
viz_type: big_number_total
params: {viz_type: big_number_total, metric: Without an order, y_axis_format: ',.0f', subtitle: 'withheld, or not counted',
  header_font_size: 0.4, subtitle_font_size: 0.2}
uuid: ee2afffb-a7fa-5a21-b746-9e3edb4e225b
dataset_uuid: 1c6f5e3a-7168-506b-bd2b-9da27d00b33c
version: 1.0.0
