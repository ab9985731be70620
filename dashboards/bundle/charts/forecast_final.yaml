slice_name: After overrides
viz_type: big_number_total
params: {viz_type: big_number_total, metric: After overrides, y_axis_format: ',.0f', subtitle: what the orders are made
    from, header_font_size: 0.4, subtitle_font_size: 0.2}
uuid: 0f7d7dbe-cc5f-526f-8657-c743022a4c1c
dataset_uuid: cf918886-fb59-56f8-b755-cb3fa5a58128
version: 1.0.0
