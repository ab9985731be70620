slice_name: Turns
viz_type: big_number_total
params: {viz_type: big_number_total, metric: Turns, y_axis_format: ',.1f', subtitle: 'a year, at the forecast''s rate',
  header_font_size: 0.4, subtitle_font_size: 0.2}
uuid: 15ac02ab-2d22-5616-8ffa-0001fb3cd368
dataset_uuid: 1c6ffbcd-0516-5cb1-b280-0b13791b1a40
version: 1.0.0
