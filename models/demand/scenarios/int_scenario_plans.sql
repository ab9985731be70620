{% set columns = driver_columns(['plan']) + ['is_open'] %}

-- On each day, the scenario's narrowest row replaces the plan. On the other days the plan stands.
with days as (
    select
        given.scenario_index,
        given.name,
        given.column_name,
        given.is_learned,
        given.aggregate,
        reach.subseries_index,
        days.period_index,
        days.day,
        arg_max(
            given.value / if(given.aggregate = 'sum', given.last_day - given.first_day + 1, 1),
            (given.scope_rank, given.line)
        ) as value,
        arg_max(given.is_new, (given.scope_rank, given.line)) as is_new
    from {{ ref('shelfcast', 'int_scenario_rows') }} as given
    inner join ({{ scenario_reach() }}) as reach using (scope_rank)
    inner join {{ ref('shelfcast', 'int_days') }} as days on days.day between given.first_day and given.last_day
    where
        days.period_index > {{ last_period() }} and days.period_index <= {{ horizon_end() }}
        and (given.value > 0 or given.name not in ('price', 'base_price'))
    group by all
),

planned_days as (
    select reach.subseries_index, column_name, slots.slot as day, arg_max(slots.value, reach_rank) as value
    from {{ ref('shelfcast', 'int_plan_slots') }} as slots
    inner join {{ ref('shelfcast', 'int_driver_scopes') }} as scopes using (scope_id, column_name)
    inner join {{ ref('shelfcast', 'int_driver_reach') }} as reach using (reach_rank, column_name)
    where
        scopes.is_by_day and slots.slot > {{ last_period('period_end') }}
        and column_name in (select column_name from days)
    group by all
),

planned_periods as (
    unpivot (
        select subseries_index, period_index, columns({{ columns }})::double
        from {{ ref('shelfcast', 'int_subseries_panel') }}
        where period_index > {{ last_period() }} and subseries_index in (select subseries_index from days)
    ) on columns({{ columns }}) into name column_name value value
),

changes as (
    select
        days.scenario_index,
        days.name,
        column_name,
        days.is_learned,
        subseries_index,
        period_index,
        any_value(periods.period_end - periods.period_start + 1) as day_count,
        coalesce(any_value(planned_periods.value), 0) as planned,
        sum(days.value - coalesce(
            planned_days.value,
            case when column_name in ('price', 'base_price') then planned_periods.value end,
            (column_name = 'is_open')::integer,
            0
        )) as daily_changes,
        case
            when count(*) = day_count then {{ combine('days.value', 'days.aggregate') }} - planned
            when any_value(days.aggregate) = 'sum' then daily_changes
            else daily_changes / day_count
        end as change
    from days
    inner join {{ ref('shelfcast', 'int_periods') }} as periods using (period_index)
    left join planned_days using (subseries_index, column_name, day)
    left join planned_periods using (subseries_index, column_name, period_index)
    group by days.scenario_index, days.name, column_name, days.is_learned, subseries_index, period_index
    having bool_or(days.is_new)
),

-- Where a series has too many sub-series to forecast each, a sub-series counts by its share of the sales.
shares as (
    select
        subseries.subseries_index,
        coalesce(own.node_index, subseries.series_index) as node_index,
        greatest(coalesce(sum(sales.actual), 0), 1e-9) as volume,
        volume / sum(volume) over (partition by coalesce(own.node_index, subseries.series_index)) as share
    from {{ ref('shelfcast', 'int_subseries') }} as subseries
    left join {{ ref('shelfcast', 'int_nodes') }} as own on subseries.subseries_index = own.subseries_index
    left join {{ ref('shelfcast', 'int_subseries_sales') }} as sales
        on subseries.subseries_index = sales.subseries_index
            and sales.period_index > {{ last_period() }} - {{ periods_in('year') }}
    where (select count(*) from days) > 0
    group by subseries.subseries_index, subseries.series_index, own.node_index
)

select
    scenario_index,
    node_index,
    period_index,
    name,
    column_name,
    is_learned,
    sum(changes.change * share) as change,
    {{ weighted_mean('planned', 'share') }} as as_planned,
    {{ weighted_mean('planned + changes.change', 'share') }} as as_tried
from changes
inner join shares using (subseries_index)
-- The plans are stored to seven digits.
where abs(changes.change) > 1e-6 * (1 + abs(planned))
group by all
