select
    store_id,
    nullif(store_name, '') as store_name,
    nullif(address, '') as address,
    nullif(region, '') as region,
    nullif(store_type, '') as store_type,
    nullif(like_store_id, '') as like_store_id,
    opened_on,
    closed_on,
    file,
    line,
    nullif(nullif(supplied_by, ''), store_id) as supplied_by,
    transit_time,
    transit_time_days,
    attributes,
    count(*) over (partition by store_id) as times_listed
from {{ current_listings('stores', 'store_id', 'opened_on', 'region') }}
qualify row_number() over (partition by store_id order by file, line) = 1
