with listed as (
    select series_index, unnest(schedule, recursive := true) -- noqa: AL03
    from {{ ref('shelfcast', 'order_plan') }}
)

select
    points.series_id,
    {{ key_columns('points') }},
    points.is_warehouse,
    listed.order_date,
    listed.order_quantity,
    if(points.supplied_by is null, listed.order_quantity * terms.unit_cost, null) as order_value,
    listed.arrives_on,
    terms.supplier,
    points.supplied_by,
    listed.transfer_quantity
from listed
inner join {{ ref('shelfcast', 'int_stock_points') }} as points using (series_index)
inner join {{ ref('shelfcast', 'int_series_terms') }} as terms using (series_index)
