-- Each outside forecast over the days that it covers.
with outside as (
    select
        row_number() over (order by made_on, file, line) as outside_id,
        forecaster,
        {{ scope_columns() }},
        date,
        {{ period_of('date') }} as period_start,
        forecast,
        made_on
    from {{ superseded('outside_forecasts') }}
),

placed as (
    {{ with_series('outside') }}
),

periods_listed as (
    select forecaster, count(distinct date) as date_count, count(distinct isodow(date)) as weekday_count
    from placed
    group by forecaster, {{ key_columns() }}, period_start
),

grains as (
    select
        forecaster,
        case
            when avg((date_count > 1)::integer) < 0.5 then '{{ setting("grain") }}'
            when max(weekday_count) = 1 then 'week'
            else 'day'
        end as row_grain
    from periods_listed
    group by forecaster
),

spans as (
    select
        *,
        {{ first_day_covered('date', 'row_grain') }} as first_day,
        {{ last_day_covered('date', 'row_grain') }} + 1 - first_day as day_count
    from placed
    inner join grains using (forecaster)
)

select
    outside_id,
    forecaster,
    series_index,
    {{ key_columns() }},
    date,
    made_on,
    row_grain,
    made_on < first_day as is_in_time,
    first_day + unnest(range(day_count))::integer as day,
    forecast / day_count as forecast
from spans
