-- What one sales row covers. Daily online lines and weekly store totals can arrive together.
with channels as (
    select
        channel,
        min(date) as first_day,
        max(date) as last_day,
        count(distinct date) as day_count,
        count(distinct isodow(date)) = 1 as is_one_weekday,
        bool_and(day(date) = 1) or bool_and(date = last_day(date)) as is_month_edge,
        bool_and(date = {{ period_of('date', 'month') }})
        or bool_and(date + 1 = {{ period_of('(date + 1)', 'month') }}) as is_period_edge,
        sum(order_line_count) > 0 as has_orders,
        sum(launch_line_count) = sum(line_count) as is_launch_relative
    from {{ ref('shelfcast', 'stg_sales_days') }}
    where excluded_by is null
    group by channel
)

select
    channel,
    first_day,
    last_day,
    {% if setting('sales_grain') %}
        {{ text_literal(setting('sales_grain')) }} as sales_grain
    {% else %}
        case
            when is_launch_relative then 'week'
            when has_orders or day_count < 3 then 'day'
            when is_period_edge then 'month'
            when is_month_edge then 'calendar_month'
            when is_one_weekday then 'week'
            else 'day'
        end as sales_grain
    {% endif %}
from channels
