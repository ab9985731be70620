with by_store as (
    select * replace (unnest(coalesce(store_id_in, [store_id])) as store_id), nullif(store_id, '') as named_store_id
    from {{ with_named_levels(superseded('events')) }}
),

by_product as (
    select
        * replace (unnest(coalesce(product_id_in, [product_id])) as product_id),
        nullif(product_id, '') as named_product_id
    from by_store
)

select
    name,
    {{ scope_columns() }},
    start_date,
    coalesce(end_date, start_date) as end_date
from by_product
where coalesce(store_id = named_store_id, true) and coalesce(product_id = named_product_id, true)
