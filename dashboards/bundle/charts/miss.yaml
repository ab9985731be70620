slice_name: Miss (WAPE)
viz_type: big_number_total
params: {viz_type: big_number_total, metric: Miss in backtests, y_axis_format: .1%, subtitle: of all sales; big series
    count most, header_font_size: 0.4, subtitle_font_size: 0.2}
uuid: 8ff52988-ad99-5df8-bd57-1fddf62a4b71
dataset_uuid: 53254f24-2a7d-5983-b198-e4cf995e4a68
version: 1.0.0
