{% set goods = 'product_id' if 'product_id' in series_keys() else 'category' %}

-- The series come first, then the parts of bundles that do not sell alone, and then the warehouses' stock.
with recursive series as (
    select * from {{ series_labels() }}
),

-- A bundle may be made up where it sells, or at that store's warehouse.
bundles as (
    select series.store_id, series.region, series.channel, own.product_id
    from series
    inner join {{ ref('shelfcast', 'int_series_products') }} as own using (series_index)
    where own.product_id in (select product_id from {{ ref('shelfcast', 'stg_components') }})
),

used as (
    select * from bundles
    union
    select routes.warehouse_id as store_id, null as region, null as channel, bundles.product_id
    from bundles
    inner join {{ ref('shelfcast', 'stg_supply_routes') }} as routes using (store_id)
),

exploded as (
    select *, false as is_part from used
    union
    select exploded.store_id, exploded.region, exploded.channel, components.component_id, true as is_part
    from exploded
    inner join {{ ref('shelfcast', 'stg_components') }} as components using (product_id)
),

parts as (
    select distinct {{ series_key_columns('named') }}
    from (
        select exploded.*, coalesce(products.category, 'All') as category
        from exploded
        left join {{ ref('shelfcast', 'stg_products') }} as products using (product_id)
        where exploded.is_part
    ) as named
),

unsold_parts as (
    select
        *,
        ((select count(*) from series) - 1 + row_number() over (order by {{ key_columns() }}))::integer as series_index,
        {{ keys_digest() }} as series_id
    from parts
    anti join series
        on
            {% for key in ['store_id', 'region', 'channel', goods] %}
                {{ "and" if not loop.first }} parts.{{ key }} is not distinct from series.{{ key }}
            {% endfor %}
),

shelves as (
    select points.*, routes.warehouse_id as supplied_by
    from (
        select *, true as is_series from series
        union all by name
        select *, false as is_series from unsold_parts
    ) as points
    left join {{ ref('shelfcast', 'stg_supply_routes') }} as routes using (store_id)
),

-- A warehouse holds one stock for all of its stores' regions and channels.
held as (
    select distinct
        supplied_by as store_id,
        null::varchar as region,
        null::varchar as channel,
        category,
        product_id
    from shelves
    where supplied_by is not null
),

warehouses as (
    select
        *,
        ((select count(*) from shelves) - 1 + row_number() over (order by category, product_id, store_id))::integer
            as series_index,
        md5('warehouse' || {{ keys_digest() }})[:16] as series_id
    from held
)

select
    shelves.*,
    false as is_warehouse,
    warehouses.series_index as source_index,
    coalesce(shelves.store_id = shelves.supplied_by, false) as is_warehouse_sales
from shelves
left join warehouses
    on shelves.supplied_by = warehouses.store_id
        and shelves.category is not distinct from warehouses.category
        and shelves.product_id is not distinct from warehouses.product_id

union all by name

select *, false as is_series, true as is_warehouse, false as is_warehouse_sales from warehouses
