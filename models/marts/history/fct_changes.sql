{{ config(materialized='replaced_view') }}

{% set causes = ['sales', 'plan', 'override', 'stock', 'setting'] %}
{% set terms = ['review_period', 'lead_time', 'pack_size', 'min_order'] %}

with forecasts as (
    select true as is_now, series_id, period_start, horizon, forecast, final_forecast, plan_effect
    from {{ ref('shelfcast', 'int_history_entries') }}
    union all
    select false as is_now, series_id, period_start, horizon, forecast, final_forecast, plan_effect
    from {{ previous_rows('forecasts') }}
),

orders as (
    select true as is_now, * from {{ order_lines() }}
    union all by name
    select false as is_now, * from {{ previous_rows('orders') }}
),

-- What each run aimed to cover, and how much of that the plans and the overrides made.
runs as (
    select
        series_id,
        is_now,
        sum(forecast) filter (is_shared) as forecast,
        sum(final_forecast) filter (is_shared) as final_forecast,
        count(*) filter (is_shared) as shared_periods,
        sum(final_forecast) as horizon_total,
        sum(plan_effect) filter (is_covered) as of_plans,
        sum(final_forecast - forecast) filter (is_covered) as of_overrides
    from (
        select
            forecasts.*,
            count(*) over (partition by series_id, period_start) = 2 as is_shared,
            coalesce(horizon <= review_period + lead_time, true) as is_covered
        from forecasts
        left join orders using (series_id, is_now)
    )
    group by series_id, is_now
),

sides as (
    select * from runs
    left join orders using (series_id, is_now)
),

settings as (
    select
        before.run_id,
        before.origin,
        string_agg(entry.key, ', ' order by entry.key) filter (
            entry.value is distinct from (now.settings -> entry.key) and json_exists(now.settings, entry.key)
            and not {{ is_listed('entry.key', operating_settings()) }}
        ) as changed_settings
    from {{ source('shelfcast_history', 'runs') }} as before
    cross join json_each(before.settings) as entry
    cross join {{ ref('shelfcast', 'int_run_facts') }} as now
    where before.run_id in (select run_id from {{ ref('shelfcast', 'int_last_published') }})
    group by all
),

compared as (
    select
        series_id,
        previous.run_id as previous_run_id,
        settings.origin as previous_origin,
        now.shared_periods::integer as shared_periods,
        {% for column in ['forecast', 'final_forecast', 'order_quantity'] %}
            before.{{ column }} as previous_{{ column }},
            now.{{ column }},
        {% endfor %}
        now.withheld_for,
        settings.changed_settings,
        coalesce(now.order_up_to - before.order_up_to, now.horizon_total - before.horizon_total) as target_change,
        coalesce(now.of_plans - before.of_plans, 0) as by_plan,
        coalesce(now.of_overrides - before.of_overrides, 0) as by_override,
        coalesce(before.on_hand + before.on_order - now.on_hand - now.on_order, 0) as by_stock,
        coalesce(target_change - by_plan - by_override, 0) as by_the_rest,
        settings.changed_settings is not null
        {% for term in terms %}
            or coalesce(now.{{ term }} != before.{{ term }}, false)
        {% endfor %} as has_new_terms,
        if(has_new_terms, 0, by_the_rest) as by_sales,
        if(has_new_terms, by_the_rest, 0) as by_setting
    from (select * from sides where is_now) as now
    left join (select * from sides where not is_now) as before using (series_id)
    left join {{ ref('shelfcast', 'int_last_published') }} as previous using (series_id)
    left join settings on previous.run_id = settings.run_id
),

ranked as (
    select
        *,
        greatest(
            {% for cause in causes %}
                struct_pack(units := abs(by_{{ cause }}), cause := '{{ cause }}'){{ "," if not loop.last }}
            {% endfor %}
        ) as largest
    from compared
)

select
    labels.* exclude (series_index),
    previous_run_id,
    previous_origin,
    shared_periods,
    previous_forecast,
    forecast,
    previous_final_forecast,
    final_forecast,
    previous_order_quantity,
    order_quantity,
    withheld_for,
    case
        when previous_run_id is null then 'new_series'
        when largest['units'] >= 0.5 then largest['cause']
    end as main_cause,
    {% for cause in causes %}
        by_{{ cause }}::double as by_{{ cause }},
    {% endfor %}
    changed_settings
from ranked
inner join {{ series_labels() }} as labels using (series_id)
