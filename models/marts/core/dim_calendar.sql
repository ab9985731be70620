{% set months = months_in_year() %}

with span as (
    select min(period_start) as first_day, max(period_end) as last_day
    from {{ ref('shelfcast', 'int_periods') }}
),

years as (
    select
        unnest(generate_series(
            {{ month_number('first_day') }} // {{ months }}, {{ month_number('last_day') }} // {{ months }}
        )) as year
    from span
),

year_starts as (
    select
        {{ first_day_of_month('year * ' ~ months) }} as year_start,
        {{ first_day_of_month('(year + 1) * ' ~ months) }} as next_start
    from years
),

days as (
    select year_start, unnest(generate_series(year_start, next_start - 1, interval 1 day))::date as date_day
    from year_starts
),

numbered as (
    select *, {{ month_number('date_day') }} as month_number
    from days
),

named_days as (
    select
        day as date_day,
        string_agg(distinct name, '; ' order by name) filter (source = 'holiday') as holidays,
        string_agg(distinct name, '; ' order by name) filter (source = 'retail') as retail_events
    from {{ ref('shelfcast', 'event_days') }}
    where calendar is null
    group by day
)

select
    date_day,
    dayname(date_day) as weekday,
    {{ period_of('date_day') }} as period_start,
    {{ period_of('date_day', 'week') }} as week_start,
    (month_number // {{ months }})::integer as fiscal_year,
    (month_number % {{ months }} + 1)::integer as fiscal_period,
    least((fiscal_period + 2) // 3, 4)::integer as fiscal_quarter,
    ((date_day - {{ period_of('year_start', 'week') }}) // 7 + 1)::integer as fiscal_week,
    {{ "format('FY{} P{:02}'" if fiscal_calendar() else "format('{}-{:02}'" }}, fiscal_year, fiscal_period)
        as fiscal_period_name,
    min(date_day) over whole_period as fiscal_period_start,
    max(date_day) over whole_period as fiscal_period_end,
    date_day - {{ calendars().day.spans.year }} as same_day_last_year,
    named_days.holidays,
    named_days.retail_events
from numbered
left join named_days using (date_day)
window whole_period as (partition by month_number)
order by date_day
