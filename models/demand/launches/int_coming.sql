with dated as (
    select 'product' as kind, product_id as id, launched_on as first_day, discontinued_on - 1 as last_day
    from {{ ref('shelfcast', 'stg_products') }}
    where (select product_id from {{ ref('shelfcast', 'stg_supplied_keys') }})
    union all
    select 'store' as kind, store_id as id, opened_on as first_day, closed_on as last_day
    from {{ ref('shelfcast', 'stg_stores') }}
    where
        (select store_id from {{ ref('shelfcast', 'stg_supplied_keys') }})
        and store_id not in (select warehouse_id from {{ ref('shelfcast', 'stg_supply_routes') }})
),

-- Today's order has to serve a launch just past the horizon too.
reach as (
    select greatest({{ setting('horizon') }}, if({{ setting('measure') == 'units' }}, at_risk, 0)) as steps
    from {{ ref('shelfcast', 'order_reach') }}
),

near as (
    select kind, id, first_day
    from dated
    where
        {{ steps_ahead('first_day') }} between {{ 1 - launch_grace() }} and (select steps from reach)
        and coalesce(last_day > {{ last_period('period_end') }}, true)
),

sold as (
    {{ sold_pairs('(select count(*) from near) > 0') }}
)

select near.*
from near
anti join sold as of_product on near.kind = 'product' and near.id = of_product.product_id
anti join sold as of_store on near.kind = 'store' and near.id = of_store.store_id
