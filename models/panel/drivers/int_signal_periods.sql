-- A signal counts from the period in which it became known, and holds until the next one.
with published as (
    select
        scope_id,
        value,
        delay_days + coalesce(ends_on, {{ last_day_covered('date', 'row_grain') }}) as known_on
    from {{ ref('shelfcast', 'int_driver_rows') }}
    where role = 'signal'
),

by_period as (
    select
        scope_id,
        {{ period_of('published.known_on') }} as period_start,
        {{ combine('published.value', 'scopes.aggregate') }} as value
    from published
    inner join {{ ref('shelfcast', 'int_driver_scopes') }} as scopes using (scope_id)
    group by scope_id, period_start
),

grid as (
    select scopes.scope_id, scopes.reach_rank, periods.period_index, periods.period_start
    from {{ ref('shelfcast', 'int_driver_scopes') }} as scopes
    cross join {{ ref('shelfcast', 'int_periods') }} as periods
    where scopes.role = 'signal' and not periods.is_future
)

select grid.reach_rank, grid.period_index, avg(by_period.value)::float as value
from grid
asof inner join by_period
    on grid.scope_id = by_period.scope_id and grid.period_start >= by_period.period_start
group by all
