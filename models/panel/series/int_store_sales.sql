select
    sales.store_id,
    days.period_index,
    -- A store that sold nothing at all was shut, which is no part of its shape.
    nullif({{ measure_total() }}, 0) as actual
from {{ ref('shelfcast', 'stg_sales') }} as sales
inner join {{ ref('shelfcast', 'int_days') }} as days on sales.date = days.day
where days.period_index <= {{ last_period() }}
group by all
