with listed as (
    select series_index, generate_subscripts(reasons, 1)::integer as place, unnest(reasons) as why
    from {{ ref('shelfcast', 'order_plan') }}
)

select
    points.series_id,
    {{ key_columns('points') }},
    points.is_warehouse,
    why['reason'] as reason,
    listed.place,
    why['units'] as units
from listed
inner join {{ ref('shelfcast', 'int_stock_points') }} as points using (series_index)
where why['units'] != 0 or why['reason'] = 'demand'
