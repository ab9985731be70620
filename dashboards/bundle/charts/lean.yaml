slice_name: Lean
viz_type: big_number_total
params: {viz_type: big_number_total, metric: Lean, y_axis_format: +.1%, subtitle: positive is too high, header_font_size: 0.4,
  subtitle_font_size: 0.2}
uuid: bd57d7b7-698e-56bd-a6a8-e7275c527cec
dataset_uuid: 53254f24-2a7d-5983-b198-e4cf995e4a68
version: 1.0.0
