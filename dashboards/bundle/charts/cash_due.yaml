slice_name: Cash falling due
viz_type: big_number_total
params: {viz_type: big_number_total, metric: Cash due, y_axis_format: ',.0f', subtitle: for deliveries in the horizon,
  header_font_size: 0.4, subtitle_font_size: 0.2}
uuid: 688b503b-a4b5-5ba2-a1aa-19061000dbc3
dataset_uuid: 1c6ffbcd-0516-5cb1-b280-0b13791b1a40
version: 1.0.0
