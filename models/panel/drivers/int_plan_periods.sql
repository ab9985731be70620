-- A plan may list only its exceptions. Here every period gets a value.
with grid as (
    select scopes.scope_id, scopes.reach_rank, scopes.column_name, scopes.aggregate, days.period_index, days.day as slot
    from {{ ref('shelfcast', 'int_driver_scopes') }} as scopes
    inner join (
        select *, true as is_by_day from {{ ref('shelfcast', 'int_days') }}
        union all
        select *, false as is_by_day from {{ ref('shelfcast', 'int_days') }}
        where day = period_start
    ) as days using (is_by_day)
    where scopes.role != 'signal' and not scopes.is_unusable
),

prices as (
    select scope_id, slot, value from {{ ref('shelfcast', 'int_plan_slots') }}
    where column_name in ('price', 'base_price') and value > 0
),

filled as (
    select grid.*, prices.value, prices.value is not null as is_listed
    from grid
    asof left join prices on grid.scope_id = prices.scope_id and grid.slot >= prices.slot
    where grid.column_name in ('price', 'base_price')

    union all

    select
        grid.*,
        coalesce(
            listed.value,
            (grid.column_name in ('is_open', 'was_open', 'in_stock') and closures.weekday is null)::integer
        ) as value,
        listed.value is not null as is_listed
    from grid
    left join {{ ref('shelfcast', 'int_plan_slots') }} as listed
        on grid.scope_id = listed.scope_id and grid.slot = listed.slot
    left join {{ ref('shelfcast', 'int_usual_closures') }} as closures
        on grid.scope_id = closures.scope_id and isodow(grid.slot) = closures.weekday
    where grid.column_name not in ('price', 'base_price')
),

by_scope as (
    select reach_rank, period_index, {{ combine('value', 'aggregate') }} as value, bool_or(is_listed) as is_listed
    from filled
    group by scope_id, reach_rank, period_index
)

select reach_rank, period_index, avg(value)::float as value, bool_or(is_listed) as is_listed
from by_scope
group by all
