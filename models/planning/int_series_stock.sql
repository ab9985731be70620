with counted as (
    select series_index, sum(on_hand) as on_hand, sum(on_order) as on_order
    from {{ ref('shelfcast', 'int_stock_rows') }}
    group by series_index
),

by_period as (
    select series_index, step, sum(units) as units, min(wait) as wait
    from {{ ref('shelfcast', 'int_deliveries') }}
    where status = 'expected'
    group by series_index, step
),

dated as (
    select
        series_index,
        sum(units) as units,
        list({ 'step': step, 'units': units, 'wait': wait } order by step) as deliveries
    from by_period
    group by series_index
)

-- Stock is null, not zero, for a series that the stock input does not list.
select
    terms.*,
    counted.on_hand,
    -- The deliveries are part of on_order, and only the rest of it has no date.
    greatest(counted.on_order, dated.units) as on_order,
    greatest(coalesce(counted.on_order, 0) - coalesce(dated.units, 0), 0) as undated_units,
    dated.deliveries
from {{ ref('shelfcast', 'int_series_terms') }} as terms
left join counted using (series_index)
left join dated using (series_index)
