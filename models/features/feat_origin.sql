{% set plans = feature_names(ref('shelfcast', 'feat_plans'), 'plan') %}
{% set signals = driver_names('signal') %}
{% set has_promotions = any_row(ref('shelfcast', 'int_panel'), 'is_promotion') %}
{% set figures = [
    'lag_0', 'lag_1', 'lag_2', 'lag_3', 'mean_short', 'mean_month', 'mean_quarter', 'mean_half_year', 'mean_year',
    'mean_ever', 'median_quarter', 'median_year', 'deviation_quarter', 'quarter_last_year'
] %}
{% set promotion_figures = ['ordinary_month', 'ordinary_quarter', 'promoted_year'] if has_promotions else [] %}
{% set usual_month = 'ordinary_month' if has_promotions else 'mean_month' %}

-- What is known when a period has ended. Sales figures are relative to the node's level.
with counted as (
    select
        {% for name in plans %}
            plans.plan__{{ name }} as plan_now__{{ name }},
            avg(plans.plan__{{ name }}) filter (panel.demand is not null) over last_quarter::float
                as plan_usual__{{ name }},
        {% endfor %}
        {% for name in signals %}
            -- Measured against its own recent run, so that one model serves every scope.
            avg(panel.signal__{{ name }}) over last_quarter as run_of_{{ name }},
            nullif(stddev_samp(panel.signal__{{ name }}) over in_time, 0) as spread_of_{{ name }},
            panel.signal__{{ name }} as newest_{{ name }},
            lag(panel.signal__{{ name }}) over in_time as previous_{{ name }},
        {% endfor %}
        node_index,
        period_index,
        -- After a closure or a stock-out, the newest sales figures are those from before it.
        max(period_index) filter (panel.demand is not null) over in_time as last_seen_index,
        panel.demand is not null as is_current,
        panel.actual > 0 as sold,
        count(*) filter (panel.availability = 'on_sale') over in_time as age
    from {{ ref('shelfcast', 'int_panel') }} as panel
    inner join {{ ref('shelfcast', 'feat_plans') }} as plans using (node_index, period_index)
    where period_index <= {{ last_period() }}
    window
        in_time as (partition by node_index order by period_index),
        last_quarter as (in_time {{ trailing(window_of('quarter')) }})
),

drivers as (
    select
        *,
        age - max(age) filter (sold) over (partition by node_index order by period_index rows unbounded preceding)
            as quiet_periods
    from counted
)

select
    drivers.node_index,
    drivers.period_index,
    {% for name in figures + promotion_figures %}
        ({{ name }} / level)::float as sales__{{ name }},
    {% endfor %}
    {% if setting('grain') == 'day' %}
        -- These describe this day's weekday, so they cannot be carried over from another day.
        if(is_current, weekday_month / level, null)::float as weekday__month,
        if(is_current, weekday_half_year / level, null)::float as weekday__half_year,
    {% endif %}
    {% for name in plans %}
        plan_now__{{ name }},
        plan_usual__{{ name }},
    {% endfor %}
    {% for name in signals %}
        ((newest_{{ name }} - run_of_{{ name }}) / spread_of_{{ name }})::float as signal__{{ name }},
        ((previous_{{ name }} - run_of_{{ name }}) / spread_of_{{ name }})::float as signal_before__{{ name }},
    {% endfor %}
    {% if needs_peer_features() %}
        -- The same product or category in every store, which is less noisy than one store's own.
        coalesce(avg(lag_0 / level) filter (is_current) over chain, lag_0 / level)::float as sales__chain_lag_0,
        coalesce(avg({{ usual_month }} / level) filter (is_current) over chain, {{ usual_month }} / level)::float
            as sales__chain_month,
        {% if has_promotions %}
            -- A tenth of the level is added, to keep the log finite.
            (avg(ln((promoted_year / level + 0.1) / (ordinary_quarter / level + 0.1))) over chain)::float
                as sales__chain_promotion_lift,
        {% endif %}
        -- And everything in the same store, which shows what has happened to the store.
        -- While none of it is on sale the node's own figure stands in: trees read a null as a collapse.
        {% for span in ['short', 'month'] %}
            coalesce(avg(mean_{{ span }} / level) filter (is_current) over store, mean_{{ span }} / level)::float
                as sales__store_{{ span }},
        {% endfor %}
        {% if setting('grain') == 'day' %}
            (avg(lag_0 / level) filter (is_current) over store)::float as weekday__store_newest,
            (avg(weekday_month / level) filter (is_current) over store)::float as weekday__store_month,
        {% endif %}
    {% endif %}
    zero_share_quarter::float as sales__zero_share_quarter,
    zero_share_year::float as sales__zero_share_year,
    -- An outlier zero has been replaced, and is no sign of going quiet.
    if(lag_0 > 0, 0, least(drivers.quiet_periods, {{ periods_in('year') }}))::float as sales__periods_since_sale,
    least(drivers.period_index - last_seen_index, {{ window_of('quarter') }})::float as sales__periods_unseen,
    least(drivers.age, {{ window_of('quarter') }})::float as sales__age,
    ln(level)::float as sales__log_level,
    level
from drivers
inner join {{ ref('shelfcast', 'int_nodes') }} as nodes using (node_index)
left join {{ ref('shelfcast', 'feat_sales') }} as sales
    on drivers.node_index = sales.node_index and drivers.last_seen_index = sales.period_index
window
    chain as (partition by nodes.is_leaf, nodes.category, nodes.product_id, drivers.period_index),
    store as (partition by nodes.is_leaf, nodes.store_id, drivers.period_index)
order by drivers.node_index
