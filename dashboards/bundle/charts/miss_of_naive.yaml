slice_name: Miss of naive
viz_type: big_number_total
params: {viz_type: big_number_total, metric: Miss of naive, y_axis_format: .1%, subtitle: which repeats the last period,
  header_font_size: 0.4, subtitle_font_size: 0.2}
uuid: 6acc5ea5-59af-547d-85d3-e1e8a8788c34
dataset_uuid: 53254f24-2a7d-5983-b198-e4cf995e4a68
version: 1.0.0
