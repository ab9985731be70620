select
    series.series_id,
    periods.period_start,
    panel.actual,
    panel.is_open::double as open_share,
    panel.in_stock::double as in_stock_share,
    panel.is_promotion
from {{ ref('int_panel') }} as panel
inner join {{ ref('int_series') }} as series on panel.node_index = series.series_index
inner join {{ ref('int_periods') }} as periods using (period_index)
where not periods.is_future
