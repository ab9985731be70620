{# A shorter listing cannot tell a usual closure from a few holidays. #}
{% set fewest_weeks = 8 %}

-- The weekdays on which a store is shut in most weeks. Longer closures are not part of its usual week.
with closures as (
    select scope_id, isodow(slot) as weekday, count(*) as times_closed
    from {{ ref('shelfcast', 'int_plan_slots') }}
    inner join {{ ref('shelfcast', 'int_driver_scopes') }} as scopes using (scope_id, column_name)
    where column_name = 'is_open' and scopes.is_by_day and value = 0
    group by all
),

listed as (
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
    inner join listed using (scope_id)
    window store as (partition by scope_id)
)

select scope_id, weekday
from compared
where times_closed - closed_weeks > greatest(week_count - closed_weeks, {{ fewest_weeks }}) / 2
