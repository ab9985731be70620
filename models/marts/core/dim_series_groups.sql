with levels as (
    select
        series_id,
        max(member) filter (place = 1) as level_1,
        max(member) filter (place = 2) as level_2,
        max(member) filter (place = 3) as level_3
    from {{ ref('shelfcast', 'int_series_levels') }}
    group by series_id
)

select
    points.series_id,
    points.is_warehouse,
    points.store_id,
    coalesce(series.region, stores.region) as region,
    points.channel,
    coalesce(series.category, points.category, products.category) as category,
    points.product_id,
    levels.* exclude (series_id)
from {{ ref('shelfcast', 'int_stock_points') }} as points
left join {{ ref('shelfcast', 'int_series') }} as series using (series_index)
left join {{ ref('shelfcast', 'stg_stores') }} as stores on points.store_id = stores.store_id
left join {{ ref('shelfcast', 'dim_products') }} as products on points.product_id = products.product_id
left join levels on points.series_id = levels.series_id
