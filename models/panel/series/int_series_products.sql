{% set keys = series_keys() | join(', ') %}

select
    series.series_index,
    sales.product_id,
    greatest(sum(units), 0)::double as units_sold,
    case when sum(revenue) > 0 and sum(units) > 0 then sum(revenue) / sum(units) end as price_paid
from {{ ref('shelfcast', 'stg_sales') }} as sales
inner join {{ ref('shelfcast', 'int_series') }} as series using ({{ keys }})
group by series.series_index, sales.product_id

union all

select series.series_index, unnest(planned.product_ids) as product_id, 0 as units_sold, null as price_paid
from {{ ref('shelfcast', 'int_planned_series') }} as planned
inner join {{ ref('shelfcast', 'int_series') }} as series using ({{ keys }})
