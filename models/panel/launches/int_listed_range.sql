{# A plan for the coming periods may be a month's, stamped on that month's first day. #}
{% set days_in_a_plan = 31 %}

with named as (
    -- A plan that keeps it closed throughout says that it will not be sold there.
    select {{ key_columns() }}, false as is_stocked
    from {{ ref('shelfcast', 'stg_plans') }}
    where date > {{ last_period('period_end') }} - {{ days_in_a_plan }}
    group by all
    having coalesce(max(value) filter (name = 'is_open'), 1) > 0

    union

    select {{ key_columns() }}, true as is_stocked from {{ ref('shelfcast', 'stg_stock') }}

    union

    select {{ key_columns() }}, true as is_stocked from {{ ref('shelfcast', 'stg_deliveries') }}
)

select *
from named
where
    (
        store_id in (select id from {{ ref('shelfcast', 'int_coming') }} where kind = 'store')
        or product_id in (select id from {{ ref('shelfcast', 'int_coming') }} where kind = 'product')
    )
    -- What a warehouse holds says nothing of where it will sell.
    and not (
        is_stocked and coalesce(store_id, '') in (select warehouse_id from {{ ref('shelfcast', 'stg_supply_routes') }})
    )
