{% set spans = ['short', 'month', 'quarter', 'year'] %}
{% set plans = feature_names(ref('shelfcast', 'feat_plans'), 'plan') %}
{% set signals = driver_columns(['signal']) %}
{% set has_promotions = built_rows(ref('shelfcast', 'int_panel'), 'where is_promotion limit 1') | length > 0 %}

-- What is known when a period has ended. Sales figures are relative to the node's level.
with panel as (
    select {{ (['node_index', 'period_index', 'demand', 'is_promotion'] + signals) | join(', ') }}
    from {{ ref('shelfcast', 'int_panel') }}
),

rolled as (
    select
        node_index,
        period_index,
        {% for lag in range(4) %}
            lag(demand, {{ lag }}) over in_time as lag_{{ lag }},
        {% endfor %}
        {% for span in spans %}
            avg(demand) over last_{{ span }} as mean_{{ span }},
        {% endfor %}
        {% if has_promotions %}
            avg(demand) filter (not is_promotion) over last_month as ordinary_month,
            avg(demand) filter (not is_promotion) over last_quarter as ordinary_quarter,
            avg(demand) filter (is_promotion) over last_year as promoted_year,
        {% endif %}
        {% if setting('grain') == 'day' %}
            avg(demand) over (same_weekday {{ trailing(4) }}) as weekday_month,
            avg(demand) over (same_weekday {{ trailing(26) }}) as weekday_half_year,
        {% endif %}
        {% for name in plans %}
            plan__{{ name }} as plan_now__{{ name }},
            avg(plan__{{ name }}) filter (demand is not null) over last_quarter::float as plan_usual__{{ name }},
        {% endfor %}
        {% for column in signals %}
            -- Measured against its own recent run, so that one model serves every scope.
            stddev_samp({{ column }}) over in_time as spread_{{ column }},
            {% for family, value in [('signal', column), ('signal_before', 'lag(' ~ column ~ ') over in_time')] %}
                {{ ratio(value ~ ' - avg(' ~ column ~ ') over last_quarter', 'spread_' ~ column) }}::float
                    as {{ family }}__{{ column[8:] }},
            {% endfor %}
        {% endfor %}
        median(demand) over last_quarter as median_quarter,
        stddev_samp(demand) over last_quarter as deviation_quarter,
        avg(demand) over in_time as mean_ever,
        avg(demand) over (
            in_time rows between {{ periods_in('year') + periods_in('quarter') - 1 }} preceding
            and {{ periods_in('year') }} preceding
        ) as quarter_last_year,
        avg((demand = 0)::integer) over last_quarter as zero_share_quarter,
        avg((demand = 0)::integer) over last_year as zero_share_year
    from panel
    inner join {{ ref('shelfcast', 'feat_plans') }} using (node_index, period_index)
    where period_index <= {{ last_period() }}
    window
        {% for span in spans %}
            last_{{ span }} as (partition by node_index order by period_index {{ trailing(periods_in(span)) }}),
        {% endfor %}
        same_weekday as (partition by node_index, period_index % 7 order by period_index),
        in_time as (partition by node_index order by period_index)
),

levelled as (
    select
        *,
        -- The floor keeps a level for a seasonal line through its pause.
        nullif(greatest(coalesce(mean_quarter, mean_year, mean_ever), mean_year / 2, mean_ever / 10), 0)::float as level
    from rolled
)

select
    node_index,
    period_index,
    {% for name in [
        'lag_0', 'lag_1', 'lag_2', 'lag_3', 'mean_short', 'mean_month', 'mean_quarter', 'mean_year',
        'mean_ever', 'median_quarter', 'deviation_quarter', 'quarter_last_year'
    ] + (['ordinary_month', 'ordinary_quarter', 'promoted_year'] if has_promotions else []) %}
        ({{ name }} / level)::float as sales__{{ name }},
    {% endfor %}
    {% if setting('grain') == 'day' %}
        (weekday_month / level)::float as weekday__month,
        (weekday_half_year / level)::float as weekday__half_year,
    {% endif %}
    {% if plans or signals %}
        columns('^(plan|signal).*__'),
    {% endif %}
    -- The same product or category in every store, which is less noisy than one store's own.
    (avg(lag_0 / level) over chain)::float as sales__chain_lag_0,
    (avg({{ "ordinary" if has_promotions else "mean" }}_month / level) over chain)::float as sales__chain_month,
    {% if has_promotions %}
        (avg(ln((promoted_year / level + 0.1) / (ordinary_quarter / level + 0.1))) over chain)::float
            as sales__chain_promotion_lift,
    {% endif %}
    zero_share_quarter::float as sales__zero_share_quarter,
    zero_share_year::float as sales__zero_share_year,
    least(activity.quiet_periods, {{ periods_in('year') }})::float as sales__periods_since_sale,
    least(activity.age, {{ periods_in('quarter') }})::float as sales__age,
    ln(level)::float as sales__log_level,
    level
from levelled
inner join {{ ref('shelfcast', 'feat_activity') }} as activity using (node_index, period_index)
inner join {{ ref('shelfcast', 'int_nodes') }} as nodes using (node_index)
window chain as (partition by nodes.is_leaf, nodes.category, nodes.product_id, period_index)
