{# A period is whole without the days at its edge, if those usually make under this share of its sales. #}
{% set negligible_share = 0.02 %}
{# A kind of row that ends over five weeks before the rest is no longer arriving. Monthly totals lag less. #}
{% set most_days_behind = 35 %}

-- A total covers its whole week or month, wherever in it the stamp falls.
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
span as (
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
    from span
)

select {{ period_of('days.day') }} as period_start
from days
left join weekdays on isodow(days.day) = weekdays.weekday
group by period_start
having
    bool_and(day between covered_from and covered_until)
    or bool_and(is_daily and day <= coalesce({{ as_of_date() }}, day))
    and coalesce(sum(volume) filter (day not between covered_from and covered_until), 0)
    < {{ negligible_share }} * sum(volume)
