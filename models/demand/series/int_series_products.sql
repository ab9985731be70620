{% set keys = series_keys() | join(', ') %}

with own as (
    select
        series.series_index,
        sales.product_id,
        greatest(sum(units), 0)::double as units_sold,
        case when sum(revenue) > 0 and sum(units) > 0 then sum(revenue) / sum(units) end as price_paid,
        max(sales.date) as last_sold_on,
        max(sales.product_name) as product_name,
        max(sales.store_name) as store_name,
        min(lower(coalesce(sales.unit, ''))) as unit,
        max(lower(coalesce(sales.unit, ''))) as other_unit
    from {{ ref('shelfcast', 'stg_sales') }} as sales
    inner join {{ ref('shelfcast', 'int_series') }} as series using ({{ keys }})
    group by series.series_index, sales.product_id

    union all by name

    select series.series_index, unnest(planned.product_ids) as product_id, 0 as units_sold
    from {{ ref('shelfcast', 'int_planned_series') }} as planned
    inner join {{ ref('shelfcast', 'int_series') }} as series using ({{ keys }})
),

-- A new store's category names no products, so it is stocked with those that the category sells elsewhere, or will.
listed as (
    select own.*, series.category
    from own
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
    where listed.units_sold > 0 or product_id is not null
    group by category, product_id
    qualify sum(listed.units_sold) > 0 or max(sum(listed.units_sold)) over (partition by category) = 0
),

borrowed as (
    select unlisted.series_index, elsewhere.product_id, elsewhere.units_sold, elsewhere.price_paid
    from unlisted
    inner join elsewhere on unlisted.category is not distinct from elsewhere.category
)

select *, true as is_own, series_index not in (select series_index from borrowed) as is_stocked
from own

union all by name

select *, false as is_own, true as is_stocked
from borrowed
