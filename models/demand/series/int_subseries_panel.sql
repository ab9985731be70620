{{ config(materialized='replaced_view') }}

-- depends_on: {{ ref('shelfcast', 'int_subseries_sales') }}
with lifetimes as (
    select
        subseries.subseries_index,
        subseries.series_index,
        subseries.first_index,
        greatest(stores.opened_on, products.launched_on) as first_day,
        least(stores.closed_on, products.discontinued_on - 1) as last_day
    from {{ ref('shelfcast', 'int_subseries') }} as subseries
    left join {{ ref('shelfcast', 'stg_stores') }} as stores on subseries.store_id = stores.store_id
    left join {{ ref('shelfcast', 'stg_products') }} as products on subseries.product_id = products.product_id
),

series_periods as (
    select * from {{ ref('shelfcast', 'int_series_sales') }}
    union all
    select series.series_index, periods.period_index, null as actual
    from {{ ref('shelfcast', 'int_series') }} as series
    cross join {{ ref('shelfcast', 'int_periods') }} as periods
    where periods.is_future
),

spine as (
    select lifetimes.*, series_periods.period_index, series_periods.actual as series_actual
    from series_periods
    inner join lifetimes using (series_index)
    where series_periods.period_index >= lifetimes.first_index
),

joined as (
    select
        spine.subseries_index,
        spine.series_index,
        spine.period_index,
        {% if has_subseries() %}
            -- Where the series' sales are known, a sub-series with no lines sold nothing.
            if(spine.series_actual is null, null, coalesce(own_sales.actual, 0)) as actual,
        {% else %}
            spine.series_actual as actual,
        {% endif %}
        {% for column in driver_columns(['plan', 'event', 'signal']) %}
            coalesce(drivers.{{ column }}, {{ 0 if column.startswith(("plan__", "event__")) else "null" }})
                as {{ column }},
        {% endfor %}
        {{ as_share('drivers.is_open') }} as share_by_plans,
        {{ as_share('drivers.was_open') }} as share_by_signals,
        {{ as_share('drivers.in_stock') }} as in_stock,
        greatest(least(periods.period_end, spine.last_day) - greatest(periods.period_start, spine.first_day) + 1, 0)
        / (periods.period_end - periods.period_start + 1) as share_by_dates,
        coalesce(periods.period_end < spine.first_day, false) as is_before_launch,
        coalesce(periods.period_start > spine.last_day, false) as is_delisted,
        coalesce(drivers.is_listed_open, false) as is_listed_open,
        -- Any origin that looks at this period knows of the sub-series, from its sales or from the inputs.
        spine.period_index - spine.first_index >= {{ setting('horizon') }}
        or spine.first_day is not null or coalesce(drivers.is_listed_open, false) as is_foreseen
    from spine
    inner join {{ ref('shelfcast', 'int_periods') }} as periods using (period_index)
    {% if has_subseries() %}
        left join {{ ref('shelfcast', 'int_subseries_sales') }} as own_sales using (subseries_index, period_index)
    {% endif %}
    left join {{ ref('shelfcast', 'int_subseries_drivers') }} as drivers using (subseries_index, period_index)
)

select
    * exclude (share_by_plans, share_by_signals, share_by_dates),
    -- What is known ahead. Forecasts may read this.
    least(share_by_plans, share_by_dates)::float as is_open,
    -- What happened, which is known only afterwards. A sale before the launch was real trade.
    least(share_by_plans, share_by_signals, if(is_before_launch and actual > 0, 1, share_by_dates))::float as open_share
from joined
