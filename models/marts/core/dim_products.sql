with sold as (
    select product_id, min(series.category) as category, max(own.product_name) as product_name
    from {{ ref('shelfcast', 'int_series_products') }} as own
    inner join (select series_index, category from {{ ref('shelfcast', 'int_series') }}) as series using (series_index)
    where is_own and product_id != 'All'
    group by product_id
)

select
    product_id,
    coalesce(products.category, nullif(sold.category, 'All')) as category,
    products.brand,
    products.supplier,
    products.launched_on,
    products.discontinued_on,
    products.unit_cost,
    products.unit_price,
    if(products.pack_size > 0, products.pack_size, null) as pack_size,
    if(products.shelf_life_days >= 1, floor(products.shelf_life_days), null) as shelf_life_days,
    coalesce(products.attributes, '{}') as attributes,
    coalesce(products.product_name, sold.product_name) as product_name
from {{ ref('shelfcast', 'stg_products') }} as products
full join sold using (product_id)
