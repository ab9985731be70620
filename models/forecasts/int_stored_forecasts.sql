{{ config(materialized='view') }}

-- The run that counts for each series and origin, with today's actuals. The demo's forecasts and
-- real ones never meet.
with sales as (
    select series.series_id, periods.period_start, sales.actual
    from {{ ref('shelfcast', 'int_series_sales') }} as sales
    inner join {{ ref('shelfcast', 'int_series') }} as series using (series_index)
    inner join {{ ref('shelfcast', 'int_periods') }} as periods using (period_index)
),

stored as (
    select *, measure = '{{ setting("measure") }}' and grain = '{{ setting("grain") }}' as is_current_kind
    from {{ source('shelfcast_history', 'forecasts') }}
    anti join (select run_id from {{ source('shelfcast_history', 'runs') }} where status != 'green') using (run_id)
    where is_demo = {{ is_demo() }}
),

-- A run was live unless a later origin had already been published for that series.
runs as (
    select
        *,
        coalesce(
            made_at <= min(made_at) over (
                partition by series_id, measure, grain order by origin desc
                range between unbounded preceding and interval 1 day preceding
            ),
            true
        ) as was_live
    from (select distinct series_id, measure, grain, origin, run_id, made_at from stored)
),

counting as (
    select series_id, run_id, was_live
    from runs
    qualify
        row_number() over (
            partition by series_id, measure, grain, origin order by was_live desc, made_at desc, run_id asc
        ) = 1
)

select
    stored.* replace (coalesce(if(stored.is_current_kind, sales.actual, null), stored.actual) as actual),
    counting.was_live
from stored
inner join counting using (series_id, run_id)
left join sales using (series_id, period_start)
