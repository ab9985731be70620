{% set keys = series_keys() %}

with released as (
    select series.series_index, min(sales.release_date) as release_date
    from {{ ref('shelfcast', 'stg_sales') }} as sales
    inner join {{ ref('shelfcast', 'int_series') }} as series using ({{ keys | join(', ') }})
    where sales.release_date is not null and {{ 'product_id' in keys }}
    group by series.series_index
),

-- A series of several products is launched with the first of them, if they all have dates.
of_products as (
    select
        sold.series_index,
        if(count(products.launched_on) = count(*), min(products.launched_on), null) as launched_on,
        if(count(*) = 1, min(products.brand), null) as brand,
        if(count(*) = 1, min(product_id), null) as only_product_id,
        avg(ln(if(products.unit_price > 0, products.unit_price, null))) as log_price
    from {{ ref('shelfcast', 'int_series_products') }} as sold
    left join {{ ref('shelfcast', 'stg_products') }} as products using (product_id)
    where sold.is_stocked
    group by sold.series_index
),

has_sold as (
    select distinct series_index from {{ ref('shelfcast', 'int_series_sales') }}
    where actual > 0
),

dated as (
    select
        series.*,
        of_products.brand,
        of_products.only_product_id,
        of_products.log_price,
        stores.store_type,
        like_product.like_id as like_product_id,
        like_store.like_id as like_store_id,
        coalesce(of_products.launched_on, released.release_date) as launch_day,
        greatest(launch_day, stores.opened_on) as first_day,
        coalesce(stores.opened_on = first_day, false) as is_opening,
        {{ steps_ahead('first_day') }} as step,
        dense_rank() over (order by series.category, series.product_id) - 1 as item,
        dense_rank() over (order by series.store_id, series.region, series.channel) - 1 as outlet
    from {{ ref('shelfcast', 'int_series') }} as series
    inner join of_products using (series_index)
    left join released using (series_index)
    left join {{ ref('shelfcast', 'stg_stores') }} as stores on series.store_id = stores.store_id
    left join {{ ref('shelfcast', 'int_like_items') }} as like_product
        on like_product.kind = 'product' and series.product_id = like_product.id
    left join {{ ref('shelfcast', 'int_like_items') }} as like_store
        on like_store.kind = 'store' and series.store_id = like_store.id
),

items as (
    select product_id, min(item) as item from dated
    group by product_id
),

in_stores as (
    select store_id, channel, item, min(series_index) as series_index from dated
    group by all
)

-- The codes count from 0, and -1 stands for none.
select
    dated.series_index,
    dated.first_day,
    greatest(coalesce({{ last_period() }} + dated.step, -1), -1)::integer as start,
    dated.series_index not in (select series_index from has_sold)
    and coalesce(dated.step between {{ 1 - launch_grace() }} and {{ planning_reach() }}, false) as is_planned,
    dated.is_opening,
    dated.item,
    dated.outlet,
    dense_rank() over (order by dated.category) - 1 as category,
    if(dated.brand is null, 0, dense_rank() over (order by dated.brand)) - 1 as brand,
    if(dated.store_type is null, 0, dense_rank() over (order by dated.store_type)) - 1 as store_type,
    coalesce(dated.log_price, 'nan') as log_price,
    coalesce(items.item, -1) as like_item,
    coalesce(in_stores.series_index, -1) as like_series,
    dated.only_product_id
from dated
left join items on dated.like_product_id = items.product_id
left join in_stores
    on
        dated.like_store_id = in_stores.store_id and dated.item = in_stores.item
        and dated.channel is not distinct from in_stores.channel
