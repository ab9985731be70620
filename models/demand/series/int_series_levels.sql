{% set attributes = ref('shelfcast', 'stg_attributes') %}
{% set has_levels = total_levels() | length > 0 %}

-- Each series belongs to one total of each level, so that the totals add up. A key is a level already.
with points as (
    select
        points.series_index,
        points.series_id,
        points.store_id,
        points.product_id,
        series.region,
        coalesce(series.category, points.category) as category
    from {{ ref('shelfcast', 'int_stock_points') }} as points
    left join {{ ref('shelfcast', 'int_series') }} as series using (series_index)
    where {{ has_levels }}
),

levels as (
    select distinct level, key, list_position({{ text_list(total_levels()) }}, level) as asked_place
    from {{ attributes }}
    where
        level is not null and level != 'channel'
        {% for key, by in implied_by().items() if key in series_keys() or by in series_keys() %}
            and attribute != '{{ key }}'
        {% endfor %}
),

unknown_levels as (
    select
        format(
            'Setting total_levels has {}, which is no column of the products or the stores. '
            || 'Correct it, or add the column.',
            level
        ) as message
    from unnest({{ text_list(total_levels()) }}) as given (level)
    where
        {{ plain_name('level') }} not in (select attribute from {{ attributes }} where level is not null)
        and not {{ is_listed('level', series_keys() + ['total']) }}
),

sold as (
    select series_index, product_id from {{ ref('shelfcast', 'int_series_products') }}
    where is_own and {{ has_levels }} and product_id != 'All'
),

held as (
    select series_index, 'product_id' as key, product_id as id from sold
    union
    select series_index, 'product_id' as key, product_id as id from points
    where product_id != 'All'
    union
    -- With no products of its own to go by, it has those of its category.
    select points.series_index, 'product_id' as key, products.product_id as id
    from points
    anti join sold using (series_index)
    inner join {{ ref('shelfcast', 'stg_products') }} as products using (category)
    where coalesce(points.product_id = 'All', true)
),

outlets as (
    select outlets.store_id, outlets.region, stores.store_id as id
    from (select distinct store_id, region from points) as outlets
    inner join {{ ref('shelfcast', 'stg_stores') }} as stores
        on coalesce(outlets.store_id = stores.store_id, outlets.region = stores.region, true)
),

values_of as (
    select held.series_index, levels.level, coalesce(attributes.member, 'Unknown') as member
    from held
    inner join levels using (key)
    left join {{ attributes }} as attributes using (level, id)

    union all

    select points.series_index, of_outlets.level, of_outlets.member
    from points
    inner join (
        select distinct store_id, region, levels.level, coalesce(attributes.member, 'Unknown') as member
        from outlets
        inner join levels on levels.key = 'store_id'
        left join {{ attributes }} as attributes using (level, id)
    ) as of_outlets
        on points.store_id is not distinct from of_outlets.store_id
            and points.region is not distinct from of_outlets.region
)

select
    series_index,
    points.series_id,
    level,
    dense_rank() over (order by levels.asked_place)::integer as place,
    if(count(distinct member) > 1, 'Mixed', coalesce(min(member), 'Unknown')) as member
from points
cross join levels
left join values_of using (series_index, level)
group by series_index, points.series_id, level, levels.asked_place
{{ stop_on('unknown_levels', 'level') }}
