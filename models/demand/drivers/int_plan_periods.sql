{# A shorter listing cannot tell a usual closure from a few holidays. #}
{% set fewest_weeks = 8 %}

-- A plan may list only its exceptions. Here every period gets a value.
with closures as (
    select scope_id, isodow(slot) as weekday, count(*) as times_closed
    from {{ ref('shelfcast', 'int_plan_slots') }}
    inner join {{ ref('shelfcast', 'int_driver_scopes') }} as scopes using (scope_id, column_name)
    where column_name = 'is_open' and scopes.is_by_day and value = 0
    group by all
),

listed_weeks as (
    select scope_id, greatest((max(slot) - min(slot)) / 7, {{ fewest_weeks }}) as week_count
    from {{ ref('shelfcast', 'int_plan_slots') }}
    where column_name = 'is_open'
    group by scope_id
),

compared as (
    select
        *,
        if(count(*) over store = 7, min(times_closed) over store, 0) as closed_weeks
    from closures
    inner join listed_weeks using (scope_id)
    window store as (partition by scope_id)
),

-- The weekdays on which a store is shut in most weeks. Longer closures are not part of its usual week.
usual_closures as (
    select scope_id, weekday
    from compared
    where times_closed - closed_weeks > greatest(week_count - closed_weeks, {{ fewest_weeks }}) / 2
),

grid as (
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
    left join usual_closures as closures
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
