{{ config(materialized='replaced_view') }}

-- The run that counts for each series and origin, with today's actuals.
with sales as (
    select series.series_id, periods.period_start, sales.actual
    from {{ ref('shelfcast', 'int_series_sales') }} as sales
    inner join {{ ref('shelfcast', 'int_series') }} as series using (series_index)
    inner join {{ ref('shelfcast', 'int_periods') }} as periods using (period_index)
    where
        sales.period_index >= (
            select min(period_index) from {{ ref('shelfcast', 'int_periods') }}
            where period_start >= (select min(period_start) from {{ source('shelfcast_history', 'forecasts') }})
        )
),

stored as (
    select *, {{ is_current_kind() }} as is_current_kind
    from {{ published_rows('forecasts') }}
),

-- Only a withdrawn run can have stored an actual for a period past all of the origins that count.
withdrawn as (
    select series_id, measure, grain, calendar, max(origin) as last_withdrawn
    from {{ source('shelfcast_history', 'forecasts') }}
    where
        run_id in (select run_id from {{ source('shelfcast_history', 'runs') }} where status = 'withdrawn')
        or run_id in (select run_id from {{ ref('shelfcast', 'int_premature_runs') }})
    group by all
),

-- A run was live unless a later origin had already been published for that series.
runs as (
    select
        *,
        coalesce(
            made_at <= min(made_at) over (
                partition by series_id, measure, grain, calendar order by origin desc
                range between unbounded preceding and interval 1 day preceding
            ),
            true
        ) as was_live
    from (select distinct series_id, measure, grain, calendar, origin, run_id, made_at from stored)
),

counting as (
    select
        series_id,
        run_id,
        was_live,
        max(origin) over (partition by series_id, measure, grain, calendar) as last_origin,
        last_withdrawn
    from runs
    left join withdrawn using (series_id, measure, grain, calendar)
    qualify
        row_number() over (
            partition by series_id, measure, grain, calendar, origin order by was_live desc, made_at desc, run_id asc
        ) = 1
)

select
    stored.* exclude (usual_sales, plan_effect) replace (
        coalesce(
            if(stored.is_current_kind, sales.actual, null),
            if(period_start > last_origin and period_start <= last_withdrawn, null, stored.actual)
        ) as actual
    ),
    counting.was_live
from stored
inner join counting using (series_id, run_id)
left join sales using (series_id, period_start)
