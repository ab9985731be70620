{% set stores = ref('shelfcast', 'stg_stores') %}

with supplied as (
    select store_id, supplied_by as warehouse_id, file, line
    from {{ stores }}
    where
        {{ 'store_id' in series_keys() }}
        and supplied_by in (
            select store_id from {{ stores }}
            union
            select store_id from {{ superseded('stock') }}
        )
),

problems as (
    select
        format(
            '{}, line {}: {} is supplied by {}, and itself supplies {}. Shelfcast plans two tiers, warehouses and '
            || 'their stores. Leave supplied_by blank for {}, or name {} as the warehouse of its stores.',
            middle.file, middle.line, middle.store_id, middle.warehouse_id, min(lower.store_id),
            middle.store_id, middle.warehouse_id
        ) as message
    from supplied as middle
    inner join supplied as lower on middle.store_id = lower.warehouse_id
    group by middle.file, middle.line, middle.store_id, middle.warehouse_id
)

-- What a warehouse sells itself is planned as a store next door.
select distinct unnest([store_id, warehouse_id]) as store_id, warehouse_id
from supplied
{{ stop_on('problems', 'store_id') }}
