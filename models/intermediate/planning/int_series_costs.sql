{% set keys = setting('series_keys') | unique | join(', ') %}

-- A product's own figures win over the settings. A series of many products weighs them by units.
with sold as (
    select
        {{ keys }},
        {{ "product_id," if "product_id" not in setting('series_keys') }}
        greatest(sum(units), 0)::double as units_sold,
        case when sum(revenue) > 0 and sum(units) > 0 then sum(revenue) / sum(units) end as price_paid
    from {{ ref('shelfcast', 'stg_sales') }}
    group by all
),

priced as (
    select
        sold.*,
        coalesce(products.unit_price, sold.price_paid, {{ setting('unit_price') }}) as price,
        coalesce(
            products.shortage_cost,
            case when price > products.unit_cost then price - products.unit_cost end,
            {{ setting('shortage_cost') }}
        ) as shortage,
        coalesce(products.holding_cost, {{ setting('holding_cost') }}) as holding
    from sold
    left join {{ ref('shelfcast', 'stg_products') }} as products using (product_id)
)

select
    series.series_index,
    round({{ weighted_mean('price', 'units_sold') }}, 6) as unit_price,
    round({{ weighted_mean('shortage', 'units_sold') }}, 6) as shortage_cost,
    round({{ weighted_mean('holding', 'units_sold') }}, 6) as holding_cost
from {{ ref('shelfcast', 'int_series') }} as series
inner join priced using ({{ keys }})
group by series.series_index
