slice_name: Sales at risk
viz_type: big_number_total
params: {viz_type: big_number_total, metric: Sales at risk, y_axis_format: ',.0f', subtitle: before new orders can come,
  header_font_size: 0.4, subtitle_font_size: 0.2}
uuid: 07243a32-d3c3-5a9f-bef7-21173664f7f0
dataset_uuid: 1c6ffbcd-0516-5cb1-b280-0b13791b1a40
version: 1.0.0
