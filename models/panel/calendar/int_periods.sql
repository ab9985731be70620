{% set grain = setting('grain') %}

with span as (
    select min(period_start) as first_start, count(*) as period_count
    from {{ ref('shelfcast', 'int_whole_periods') }}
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
