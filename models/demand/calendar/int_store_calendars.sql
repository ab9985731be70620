-- A store's `country` is one of its attributes, so that it can still be tuned and grouped by.
with named as (
    select store_id, min(attribute.value ->> '$') as calendar
    from {{ ref('shelfcast', 'stg_stores') }}
    cross join json_each(attributes) as attribute
    where lower(attribute.key) = 'country'
    group by store_id
)

select distinct subseries.store_id, coalesce(named.calendar, '') as calendar
from (
    select store_id from {{ ref('shelfcast', 'int_store_sales') }}
    union
    select id from {{ ref('shelfcast', 'int_coming') }} where kind = 'store'
) as subseries
left join named using (store_id)
