{# A run that forecast, or saw, less than this share of the usual sales was looking at empty periods. #}
{% set empty_share = 0.1 %}

-- A stray date can carry a run past the real end of the sales. It shows once a build has an earlier
-- origin without being backdated. An old export would do that too, so the run must also look empty.
with runs as (
    select run_id, origin, started_at, settings ->> 'as_of' as as_of
    from {{ source('shelfcast_history', 'runs') }}
    where status = 'green' and is_demo = {{ is_demo() }}

    union all

    select
        null as run_id,
        {{ last_period('period_start') }} as origin,
        {{ run_started() }} as started_at,
        {{ as_of_date() }}::varchar as as_of
),

overtaken as (
    select ahead.*
    from runs as ahead
    semi join runs as later
        on ahead.started_at < later.started_at and ahead.origin > later.origin and later.as_of is null
),

stored as (
    select * from {{ source('shelfcast_history', 'forecasts') }}
    where is_demo = {{ is_demo() }} and {{ is_current_kind() }}
),

forecasts as (
    select overtaken.run_id, overtaken.origin, series_id, avg(forecast) as forecast
    from overtaken
    inner join stored using (run_id)
    group by all
),

actuals as (
    select period_start as origin, series_id, max(actual) as actual
    from stored
    where period_start in (select origin from overtaken)
    group by all
),

usual as (
    select origins.origin, series.series_id, avg(sales.actual) as sales
    from (select distinct origin from overtaken) as origins
    inner join {{ ref('shelfcast', 'int_periods') }} as periods
        on periods.period_start between {{ add_periods(
            'least(origins.origin, ' ~ last_period('period_start') ~ ')', 1 - window_of('month')
        ) }} and origins.origin
    inner join {{ ref('shelfcast', 'int_series_sales') }} as sales using (period_index)
    inner join {{ ref('shelfcast', 'int_series') }} as series using (series_index)
    group by all
)

select run_id, origin
from overtaken
inner join forecasts using (run_id, origin)
inner join usual using (origin, series_id)
left join actuals using (origin, series_id)
group by run_id, origin, started_at
having
    started_at::date < origin
    or sum(forecast) < {{ empty_share }} * sum(sales)
    or sum(actual) < {{ empty_share }} * sum(sales) filter (actual is not null)
