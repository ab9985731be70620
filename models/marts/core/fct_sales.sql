{{ config(materialized='replaced_view') }}

select
    series.series_id,
    periods.period_start,
    panel.actual,
    panel.open_share::double as open_share,
    panel.in_stock::double as in_stock_share,
    panel.is_promotion,
    panel.availability::varchar as availability
from {{ ref('shelfcast', 'int_panel') }} as panel
inner join {{ ref('shelfcast', 'int_series') }} as series on panel.node_index = series.series_index
inner join {{ ref('shelfcast', 'int_periods') }} as periods using (period_index)
where not periods.is_future
