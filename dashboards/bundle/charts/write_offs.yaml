slice_name: Write-offs to come
viz_type: big_number_total
params: {viz_type: big_number_total, metric: Write-offs, y_axis_format: ',.0f', subtitle: 'dead, or to be left over',
  header_font_size: 0.4, subtitle_font_size: 0.2}
uuid: 60ebc63a-69d8-5ef7-875d-0ab625b26012
dataset_uuid: 1c6ffbcd-0516-5cb1-b280-0b13791b1a40
version: 1.0.0
