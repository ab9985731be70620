with sold_in as (
    select series.store_id, min(series.region) as region, max(own.store_name) as store_name
    from {{ ref('shelfcast', 'int_series') }} as series
    left join {{ ref('shelfcast', 'int_series_products') }} as own using (series_index)
    group by series.store_id
)

select
    store_id,
    coalesce(stores.region, nullif(sold_in.region, 'All')) as region,
    stores.store_type,
    stores.opened_on,
    stores.closed_on,
    coalesce(stores.attributes, '{}') as attributes,
    clustered.cluster_id,
    clustered.distance as cluster_distance,
    nullif(routes.warehouse_id, store_id) as supplied_by,
    coalesce(routes.warehouse_id = store_id, false) as is_warehouse,
    coalesce(stores.store_name, sold_in.store_name) as store_name,
    stores.address
from {{ ref('shelfcast', 'stg_stores') }} as stores
full join {{ output_of('store_clustering', 'clustered_stores') }} as clustered using (store_id)
left join sold_in using (store_id)
left join {{ ref('shelfcast', 'stg_supply_routes') }} as routes using (store_id)
