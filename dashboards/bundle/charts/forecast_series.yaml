slice_name: Series
viz_type: big_number_total
params: {viz_type: big_number_total, metric: Series forecast, y_axis_format: ',.0f', subtitle: in this selection,
  header_font_size: 0.4, subtitle_font_size: 0.15}
uuid: 593371c8-5877-5420-bcff-fb3aae645929
dataset_uuid: cf918886-fb59-56f8-b755-cb3fa5a58128
version: 1.0.0
