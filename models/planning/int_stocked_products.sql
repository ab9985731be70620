-- A new store's category names no products, so it takes those that the category sells elsewhere.
with listed as (
    select own.*, series.category
    from {{ ref('shelfcast', 'int_series_products') }} as own
    inner join {{ ref('shelfcast', 'int_series') }} as series using (series_index)
),

unlisted as (
    select series_index, category
    from listed
    group by series_index, category
    having count(product_id) = 0 and sum(units_sold) = 0
),

elsewhere as (
    select
        category,
        product_id,
        sum(units_sold) as units_sold,
        {{ weighted_mean('price_paid', 'listed.units_sold') }} as price_paid
    from listed
    where listed.units_sold > 0
    group by category, product_id
),

borrowed as (
    select unlisted.series_index, elsewhere.product_id, elsewhere.units_sold, elsewhere.price_paid
    from unlisted
    inner join elsewhere on unlisted.category is not distinct from elsewhere.category
)

select series_index, product_id, units_sold, price_paid
from listed
anti join borrowed using (series_index)

union all

select series_index, product_id, units_sold, price_paid
from borrowed
