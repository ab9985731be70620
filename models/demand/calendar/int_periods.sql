{# A period is whole without the days at its edge, if those usually make under this share of its sales. #}
{% set negligible_share = 0.02 %}
{# A kind of row that ends over five weeks before the rest is no longer arriving. Monthly totals lag less. #}
{% set most_days_behind = 35 %}
{% set grain = setting('grain') %}

with stamps as (
    select
        sales_grain,
        min(first_day) as first_stamp,
        max(last_day) as last_stamp,
        -- Its neighbour may be shorter, so a fiscal period's length would reach too far.
        sales_grain = 'month' and {{ fiscal_calendar() is not none }} as is_fiscal
    from {{ ref('shelfcast', 'int_sales_grains') }}
    group by sales_grain
),

coverage as (
    select
        sales_grain,
        case
            when is_fiscal then {{ period_of('first_stamp', 'month') }}
            else (first_stamp - {{ length_of('sales_grain') }})::date + 1
        end as covered_from,
        case
            when is_fiscal then {{ last_day_covered('last_stamp', 'sales_grain') }}
            else (last_stamp + {{ length_of('sales_grain') }})::date - 1
        end as stamped_until,
        greatest(stamped_until, {{ as_of_date() }}) as covered_until
    from stamps
),

-- Each kind of row that is still arriving has to cover a period.
covered as (
    select
        min(covered_from) as covered_from,
        min(covered_until) filter (
            covered_until > (select max(covered_until) - {{ most_days_behind }} from coverage)
        ) as covered_until,
        bool_and(sales_grain = 'day') as is_daily
    from coverage
),

weekdays as (
    select isodow(date) as weekday, sum(volume) as volume
    from {{ ref('shelfcast', 'stg_sales_days') }}
    where excluded_by is null
    group by weekday
),

days as (
    select
        *,
        unnest(generate_series(
            {{ period_of('covered_from') }},
            {{ add_periods(period_of('covered_until'), 1) }} - 1,
            interval 1 day
        ))::date as day
    from covered
),

-- A total covers its whole week or month, wherever in it the stamp falls.
whole_periods as (
    select {{ period_of('days.day') }} as period_start
    from days
    left join weekdays on isodow(days.day) = weekdays.weekday
    group by period_start
    having
        bool_and(day between covered_from and covered_until)
        or bool_and(is_daily and day <= coalesce({{ as_of_date() }}, day))
        and coalesce(sum(volume) filter (day not between covered_from and covered_until), 0)
        < {{ negligible_share }} * sum(volume)
),

span as (
    select min(period_start) as first_start, count(*) as period_count
    from whole_periods
),

coarse_sales as (
    select sales_grain from {{ ref('shelfcast', 'int_sales_grains') }}
    where {{ length_of('sales_grain') }} > interval 1 {{ grain }}
),

problems as (
    select
        'The sales are totals for each ' || sales_grain || ', which cannot be forecast by {{ grain }}. '
        || 'Set grain to ' || sales_grain || ', or sales_grain to day if they are daily.' as message
    from coarse_sales
    where sales_grain != 'calendar_month'

    union all

    select
        'The sales are totals for calendar months, which cannot be forecast by fiscal period. Remove fiscal_calendar '
        || 'and set grain to month. If they are fiscal periods, call their column Fiscal Period.' as message
    from {{ ref('shelfcast', 'int_sales_grains') }}
    where sales_grain = 'calendar_month'

    union all

    select
        coalesce(
            'The sales run from ' || min(first_day) || ' to ' || max(last_day)
            || ', which holds no whole {{ period_word() }}. Add more history, or use a finer grain.',
            'Every sales row was excluded. Check exclude_statuses, exclude_channels and max_order_value.'
        ) as message
    from {{ ref('shelfcast', 'int_sales_grains') }}
    having (select period_count from span) = 0
),

numbered as (
    select *, unnest(range(period_count + {{ planning_reach() }}))::integer as period_index
    from span
)

select
    period_index,
    {{ add_periods('first_start', 'period_index') }} as period_start,
    {{ add_periods('first_start', 'period_index + 1') }} - 1 as period_end,
    -- Demand is learned and forecast for a fiscal period of the mean length.
    {% if by_fiscal_period() %}
        ((period_end - period_start + 1) / {{ days_in_period() }})::float as relative_length,
    {% else %}
        1::float as relative_length,
    {% endif %}
    period_index >= period_count as is_future,
    -- These are forecast for the orders alone.
    period_index >= period_count + {{ setting('horizon') }} as is_past_horizon
from numbered
where period_count > 0
{{ stop_on('problems', 'is_future') }}
