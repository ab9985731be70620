{% set negligible_share = 0.02 %}

-- A total covers its whole week or month, wherever in it the stamp falls.
with coverage as (
    select
        sales_grain,
        (min(first_day) - {{ length_of('sales_grain') }})::date + 1 as covered_from,
        greatest((max(last_day) + {{ length_of('sales_grain') }})::date - 1, {{ as_of_date() }}) as covered_until
    from {{ ref('shelfcast', 'int_sales_grains') }}
    group by sales_grain
),

-- Each kind of row that is still arriving has to cover a period.
span as (
    select
        min(covered_from) as covered_from,
        min(covered_until) filter (
            covered_until > (select max(covered_until) - 35 from coverage)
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
