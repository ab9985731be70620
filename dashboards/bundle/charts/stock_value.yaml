slice_name: Stock now
viz_type: big_number_total
params: {viz_type: big_number_total, metric: Stock, y_axis_format: ',.0f', subtitle: 'at cost, or in units if no costs
    are given', header_font_size: 0.4, subtitle_font_size: 0.2}
uuid: 992c42cd-9cf5-5a6c-b262-e9070149e496
dataset_uuid: 1c6ffbcd-0516-5cb1-b280-0b13791b1a40
version: 1.0.0
