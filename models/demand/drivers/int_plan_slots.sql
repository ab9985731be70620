-- Plan rows on the calendar. A slot is a period where the rows are at the grain, and else a day.
with plan_rows as (
    select
        scope_id,
        driver_rows.date,
        driver_rows.value,
        scopes.aggregate,
        scopes.column_name,
        scopes.is_by_day,
        {{ first_day_covered('driver_rows.date', 'driver_rows.row_grain') }} as first_day,
        {{ last_day_covered('driver_rows.date', 'driver_rows.row_grain') }} as last_day,
        if(scopes.is_by_day, last_day + 1 - first_day, 1) as slot_count
    from {{ ref('shelfcast', 'int_driver_rows') }} as driver_rows
    inner join {{ ref('shelfcast', 'int_driver_scopes') }} as scopes using (scope_id)
    where driver_rows.role != 'signal' and not scopes.is_unusable
),

spread as (
    select
        scope_id,
        column_name,
        aggregate,
        first_day + unnest(range(slot_count))::integer as slot,
        if(aggregate = 'sum', value / slot_count, value) as value
    from plan_rows
)

select scope_id, column_name, slot, {{ combine('value', 'aggregate') }} as value
from spread
group by scope_id, column_name, slot
