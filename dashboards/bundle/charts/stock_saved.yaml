slice_name: Stock saved
viz_type: big_number_total
params: {viz_type: big_number_total, metric: Saved, y_axis_format: ',.0f', subtitle: 'against a moving average, for the
    whole chain', header_font_size: 0.4, subtitle_font_size: 0.2}
uuid: b34f941d-3c7a-55d3-8fe2-0f311b6e57b1
dataset_uuid: 6ad34308-f5a0-5af2-99a0-0ec5a6c3d7fe
version: 1.0.0
