select
    {{ key_columns('sales') }},
    sum(coalesce(sales.units, sales.revenue, 1)) as volume,
    max(sales.date) > {{ add_periods(last_period('period_end'), -window_of('quarter')) }} as is_current
from {{ ref('shelfcast', 'stg_sales') }} as sales
left join {{ ref('shelfcast', 'stg_stores') }} as stores using (store_id)
where
    (select count(*) from {{ ref('shelfcast', 'int_coming') }}) > 0
    and sales.date <= {{ last_period('period_end') }}
    and sales.date > {{ add_periods(last_period('period_end'), -periods_in('year')) }}
    and coalesce(stores.closed_on > {{ last_period('period_end') }}, true)
group by all
having volume > 0
