{{ config(materialized='view') }}

-- The history with today's actuals. The demo's forecasts and real ones never meet.
with sales as (
    select series.series_id, periods.period_start, sales.actual
    from {{ ref('shelfcast', 'int_series_sales') }} as sales
    inner join {{ ref('shelfcast', 'int_series') }} as series using (series_index)
    inner join {{ ref('shelfcast', 'int_periods') }} as periods using (period_index)
),

stored as (
    select *, measure = '{{ setting("measure") }}' and grain = '{{ setting("grain") }}' as is_current_kind
    from {{ source('shelfcast_history', 'forecasts') }}
    where is_demo = {{ is_demo() }}
)

select stored.* replace (coalesce(if(stored.is_current_kind, sales.actual, null), stored.actual) as actual)
from stored
left join sales using (series_id, period_start)
