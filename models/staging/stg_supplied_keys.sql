-- Which keys some input supplies.
select
    count(store_id) > 0 as store_id,
    count(channel) > 0 as channel,
    count(product_id) > 0 as product_id,
    count(region) > 0
    or count(store_id) > 0 and (select count(region) > 0 from {{ ref('shelfcast', 'stg_stores') }}) as region,
    count(category) > 0
    or count(product_id) > 0 and (select count(category) > 0 from {{ ref('shelfcast', 'stg_products') }}) as category
from {{ readable_rows('sales') }}
