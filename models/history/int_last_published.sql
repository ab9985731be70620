-- What the last published run stored of each stock point, beside what this one has.
with published as (
    select distinct series_id, run_id, origin, made_at
    from {{ published_rows('forecasts') }}
    where {{ is_current_kind() }} and made_at < {{ run_started() }}
),

-- A backdated build follows the run that came before its own origin.
runs as (
    select
        series.series_index,
        series_id,
        arg_max(run_id, (origin, made_at)) filter (origin <= {{ last_period('period_start') }}) as run_id,
        max(origin) as newest_origin
    from published
    inner join {{ ref('shelfcast', 'int_series') }} as series using (series_id)
    group by series.series_index, series_id
),

closures as (
    select node_index as series_index, period_index - {{ last_period() }} as horizon
    from {{ ref('shelfcast', 'int_panel') }}
    where horizon > 0 and availability in ('shut', 'delisted')
),

-- The periods that both forecast, without those of a planned closure.
shared as (
    select
        runs.series_index,
        min(final.period_start) as first_shared,
        max(final.period_start) as last_shared,
        sum(final.final_forecast) as shared_forecast,
        sum(stored.final_forecast) as previous_forecast,
        sum(coalesce(stored.usual_sales, facts.usual_sales, 0)) as previous_usual_sales
    from runs
    inner join {{ source('shelfcast_history', 'forecasts') }} as stored using (series_id, run_id)
    inner join {{ ref('shelfcast', 'int_final_forecasts') }} as final using (series_index, period_start)
    inner join {{ ref('shelfcast', 'int_series_facts') }} as facts using (series_index)
    anti join closures on runs.series_index = closures.series_index and final.horizon = closures.horizon
    group by runs.series_index
),

orders as (
    select runs.series_index, stored.on_hand as previous_on_hand, stored.order_up_to as previous_order_up_to
    from runs
    inner join {{ source('shelfcast_history', 'orders') }} as stored using (series_id, run_id)
),

-- A rerun may have had this week's stock already, so the first sound count at that origin is the one.
counts as (
    select points.series_index, stored.origin, stored.counted_units, stored.counted_on
    from {{ published_rows('orders') }} as stored
    inner join {{ ref('shelfcast', 'int_stock_points') }} as points using (series_id)
    where stored.origin < {{ last_period('period_start') }} and stored.counted_units is not null
    qualify
        row_number() over (
            partition by series_id order by stored.origin desc, stored.withheld_for is not null asc, stored.made_at asc
        ) = 1
),

-- A warehouse's stock moves with its stores' sales.
sellers as (
    select series_index as seller_index, unnest([series_index, source_index]) as series_index
    from {{ ref('shelfcast', 'int_stock_points') }}
),

sold_since as (
    select
        counts.series_index,
        counts.origin as earlier_origin,
        counts.counted_units as earlier_units,
        counts.counted_on as earlier_counted_on,
        sum(sales.actual) as sold_since
    from counts
    inner join sellers using (series_index)
    inner join {{ ref('shelfcast', 'int_periods') }} as periods
        on counts.origin < periods.period_start and not periods.is_future
    left join {{ ref('shelfcast', 'int_series_sales') }} as sales
        on sellers.seller_index = sales.series_index and periods.period_index = sales.period_index
    group by all
)

select *
from runs
left join shared using (series_index)
left join orders using (series_index)
full join sold_since using (series_index)
