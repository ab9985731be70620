{# Goods that are sold by weight, and have no pack, are ordered to this much of a unit. #}
{% set finest_weight = 0.01 %}

-- A warehouse's stores leave their suppliers' terms to it, but order no less often than it does.
with routed as (
    select
        points.series_index,
        points.source_index,
        points.is_warehouse,
        points.is_warehouse_sales,
        points.store_id as destination,
        points.supplied_by is null as is_bought,
        stated.* exclude (series_index, lead_time, review_period),
        if(
            points.supplied_by is null,
            coalesce(stated.review_period, {{ setting('review_period') }}),
            least(of_warehouse.review_period, {{ setting('review_period') }})
        ) as review_period,
        coalesce(routes.transit_time, stated.lead_time) as stated_time,
        record.receipt_count,
        record.lead_days as real_days
    from {{ ref('shelfcast', 'int_stock_points') }} as points
    inner join {{ ref('shelfcast', 'int_stated_terms') }} as stated using (series_index)
    left join {{ ref('shelfcast', 'int_stated_terms') }} as of_warehouse
        on points.source_index = of_warehouse.series_index
    left join {{ ref('shelfcast', 'stg_supply_routes') }} as routes
        on points.store_id = routes.store_id and not points.is_warehouse
    left join {{ ref('shelfcast', 'int_lead_times') }} as record
        on points.series_index = record.series_index and points.supplied_by is null
)

select
    series_index,
    source_index,
    is_warehouse,
    is_warehouse_sales,
    supplier,
    stated_time.length as stated_lead_time_days,
    receipt_count,
    if(real_days is null, stated_time.periods, 0) as lead_periods,
    coalesce(real_days, [stated_time.days]) as lead_days,
    ceil(lead_periods + list_avg(lead_days) / {{ days_in_period() }} - 1e-9)::integer as lead_time,
    review_period,
    coalesce(if(is_bought, order_days, null), []) as order_days,
    coalesce(if(is_warehouse_sales, null, pack_size), if(is_by_weight, {{ finest_weight }}, 1))::double as pack_size,
    if(is_bought, min_order, 0) as min_order,
    coalesce(if(is_bought, min_order_value, null), 0) as min_order_value,
    -- It tells apart the orders to one supplier for one destination.
    ('0x' || md5(to_json([supplier, destination]))[:12])::bigint as purchase,
    service_level,
    coalesce(shelf_life_days, 'infinity') as shelf_life,
    shortage_cost,
    holding_cost,
    unit_cost,
    capacity,
    -- With no cost given, a unit that never sells is charged as if it were held for a year.
    coalesce(unit_cost, holding_cost * {{ periods_in('year') }}) as write_off,
    last_day_on_sale,
    coalesce(({{ steps_ahead('last_day_on_sale') }})::double, 'infinity') as periods_left,
    is_whole
from routed
order by series_index
