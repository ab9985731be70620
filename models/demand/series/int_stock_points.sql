-- A warehouse holds one stock for all of its stores' regions and channels.
with series as (
    select labels.*, routes.warehouse_id as supplied_by
    from {{ series_labels() }} as labels
    left join {{ ref('shelfcast', 'stg_supply_routes') }} as routes using (store_id)
),

held as (
    select distinct
        supplied_by as store_id,
        null::varchar as region,
        null::varchar as channel,
        category,
        product_id
    from series
    where supplied_by is not null
),

warehouses as (
    select
        *,
        ((select count(*) from series) - 1 + row_number() over (order by category, product_id, store_id))::integer
            as series_index,
        md5('warehouse' || {{ keys_digest() }})[:16] as series_id
    from held
)

select
    series.*,
    false as is_warehouse,
    warehouses.series_index as source_index,
    coalesce(series.store_id = series.supplied_by, false) as is_warehouse_sales
from series
left join warehouses
    on series.supplied_by = warehouses.store_id
        and series.category is not distinct from warehouses.category
        and series.product_id is not distinct from warehouses.product_id

union all by name

select *, true as is_warehouse, false as is_warehouse_sales from warehouses
