select
    product_id,
    file,
    line,
    nullif(category, '') as category,
    nullif(brand, '') as brand,
    nullif(like_product_id, '') as like_product_id,
    launched_on,
    discontinued_on,
    unit_cost,
    unit_price,
    shortage_cost,
    holding_cost,
    nullif(supplier, '') as supplier,
    -- The terms of ordering are as they were given. shelfcast.orders judges them.
    lead_time,
    lead_time_days,
    pack_size,
    min_order,
    service_level,
    shelf_life_days,
    attributes,
    count(*) over (partition by product_id) as times_listed
from {{ current_listings('products', 'product_id', 'launched_on', 'category') }}
qualify row_number() over (partition by product_id order by file, line) = 1
