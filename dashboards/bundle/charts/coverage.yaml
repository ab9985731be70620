slice_name: Inside the 80% range
viz_type: big_number_total
params: {viz_type: big_number_total, metric: Inside the 80% range, y_axis_format: .0%, subtitle: of past sales, header_font_size: 0.4,
  subtitle_font_size: 0.2}
uuid: c8039639-770f-5e60-b98f-a02db0af0cef
dataset_uuid: 53254f24-2a7d-5983-b198-e4cf995e4a68
version: 1.0.0
