-- A product's own figures win over the settings. A series of many products weighs them by units.
with priced as (
    select
        sold.series_index,
        sold.units_sold,
        products.unit_cost,
        coalesce(products.unit_price, sold.price_paid, {{ setting('unit_price') }}) as price,
        coalesce(
            products.shortage_cost,
            case when price > products.unit_cost then price - products.unit_cost end,
            {{ setting('shortage_cost') }}
        ) as shortage,
        coalesce(products.holding_cost, {{ setting('holding_cost') }}) as holding
    from {{ ref('shelfcast', 'int_stocked_products') }} as sold
    left join {{ ref('shelfcast', 'stg_products') }} as products using (product_id)
)

select
    series_index,
    round({{ weighted_mean('price', 'units_sold') }}, 6) as unit_price,
    round({{ weighted_mean('shortage', 'units_sold') }}, 6) as shortage_cost,
    round({{ weighted_mean('holding', 'units_sold') }}, 6) as holding_cost,
    round({{ weighted_mean('unit_cost', 'units_sold') }}, 6) as unit_cost
from priced
group by series_index
