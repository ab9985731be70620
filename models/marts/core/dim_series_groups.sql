with levels as (
    select
        {% for place in [1, 2, 3] %}
            max(member) filter (place = {{ place }}) as level_{{ place }},
            max(level || ': ' || member) filter (place = {{ place }}) as label_{{ place }},
        {% endfor %}
        series_id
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
    levels.* exclude (series_id),
    nullif(stores.store_name, points.store_id) as store_name,
    nullif(products.product_name, points.product_id) as product_name,
    concat_ws(
        ' / ',
        points.store_id || coalesce(' ' || nullif(stores.store_name, points.store_id), ''),
        points.region,
        points.channel,
        points.category,
        points.product_id || coalesce(' ' || nullif(products.product_name, points.product_id), '')
    ) as label
from {{ ref('shelfcast', 'int_stock_points') }} as points
left join {{ ref('shelfcast', 'int_series') }} as series using (series_index)
left join {{ ref('shelfcast', 'dim_stores') }} as stores on points.store_id = stores.store_id
left join {{ ref('shelfcast', 'dim_products') }} as products on points.product_id = products.product_id
left join levels on points.series_id = levels.series_id
