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

signal_grid as (
    select scopes.scope_id, scopes.reach_rank, periods.period_index, periods.period_start
    from {{ ref('shelfcast', 'int_driver_scopes') }} as scopes
    cross join {{ ref('shelfcast', 'int_periods') }} as periods
    where scopes.role = 'signal' and not periods.is_future
),

-- A signal counts from the period in which it became known, and holds until the next one.
signal_periods as (
    select signal_grid.reach_rank, signal_grid.period_index, avg(by_period.value)::float as value
    from signal_grid
    asof inner join by_period
        on signal_grid.scope_id = by_period.scope_id and signal_grid.period_start >= by_period.period_start
    group by all
),

driver_values as (
    select * from {{ ref('shelfcast', 'int_plan_periods') }}
    union all
    select *, true as is_listed from signal_periods
)

select
    reach.subseries_index,
    driver_values.period_index,
    {% for driver in built_rows(ref('shelfcast', 'int_drivers'), "where role != 'availability' order by column_name") %}
        {% set column = driver.column_name %}
        -- A listed value beats a filled one, and then a narrow scope beats a wide one.
        arg_max(value, is_listed::bigint * 2 ^ 32 + reach_rank) filter (column_name = '{{ column }}') as {{ column }},
    {% endfor %}
    min(value) filter (column_name = 'is_open') as is_open,
    min(value) filter (column_name = 'was_open') as was_open,
    min(value) filter (column_name = 'in_stock') as in_stock,
    bool_or(is_listed and value > 0) filter (column_name = 'is_open') as is_listed_open
from driver_values
inner join {{ ref('shelfcast', 'int_driver_reach') }} as reach using (reach_rank)
group by reach.subseries_index, driver_values.period_index
