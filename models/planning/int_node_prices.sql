{% set has_price = 'price' in driver_columns(['plan']) %}

-- A planned price may be an index. `money_per_price` turns it into what customers have really paid.
with moved as (
    select * from {{ ref('shelfcast', 'int_nodes') }}
    where node_index in (select node_index from {{ ref('shelfcast', 'int_scenario_effects') }})
),

sold as (
    select
        moved.node_index,
        {{ weighted_mean('sold.price_paid', 'sold.units_sold') }} as price_paid,
        {{ weighted_mean('coalesce(products.unit_price, sold.price_paid)', 'sold.units_sold') }} as unit_price,
        {{ weighted_mean('products.unit_cost', 'sold.units_sold') }} as unit_cost
    from moved
    inner join {{ ref('shelfcast', 'int_stocked_products') }} as sold using (series_index)
    left join {{ ref('shelfcast', 'stg_products') }} as products on sold.product_id = products.product_id
    where coalesce(moved.product_id = sold.product_id, true)
    group by moved.node_index
),

planned as (
    select node_index, {{ weighted_mean('price', 'greatest(actual, 0)') if has_price else 'null::double' }} as price
    from {{ ref('shelfcast', 'int_panel') }}
    semi join moved using (node_index)
    group by node_index
),

compared as (
    select
        *,
        {{ ratio('sold.price_paid', 'planned.price') }} as paid,
        {{ ratio('sold.unit_price', 'planned.price') }} as listed
    from sold
    inner join planned using (node_index)
)

select
    node_index,
    coalesce(unit_price, {{ setting('unit_price') }}) as unit_price,
    unit_cost,
    -- A list price within a factor of two says that the plan is in money already.
    coalesce(paid, if(listed between 0.5 and 2, 1, listed), 1) as money_per_price
from compared
