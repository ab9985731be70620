-- Stock is null, not zero, for a series that the stock input does not list.
select
    series.series_index,
    sum(stock.on_hand) as on_hand,
    sum(stock.on_order) as on_order,
    coalesce(max(stock.lead_time), {{ setting('lead_time') }}) as lead_time
from {{ ref('shelfcast', 'int_series') }} as series
left join {{ ref('shelfcast', 'int_stock_rows') }} as stock using (series_index)
group by series.series_index
