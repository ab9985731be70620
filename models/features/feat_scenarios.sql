{% set columns = driver_columns(['plan']) %}
{% set plans = feature_names(ref('shelfcast', 'feat_plans'), 'plan') %}
{% set shared = feature_names(ref('shelfcast', 'feat_plans'), 'chain') %}

-- What the scenarios make of feat_target. Only the shelves that a scenario names can move.
with changes as (
    select
        scenario_index,
        node_index,
        period_index,
        {% for column in columns + ['is_open'] %}
            sum(change) filter (column_name = '{{ column }}') as {{ column }}{% if not loop.last %},{% endif %}
        {% endfor %}
    from {{ ref('shelfcast', 'int_scenario_plans') }}
    where is_learned
    group by all
),

leaves as (
    select
        node_index,
        coalesce(category, '') as category,
        {{ "coalesce(store_id, '')" if shared else 'node_index' }} as shelf
    from {{ ref('shelfcast', 'int_nodes') }}
    where is_leaf
),

shelves as (
    select distinct scenario_index, category, shelf
    from changes
    inner join leaves using (node_index)
),

restated as (
    select
        touched.scenario_index,
        panel.* replace (
            {% for column in columns %}
                (panel.{{ column }} + coalesce(changes.{{ column }}, 0))::float as {{ column }},
            {% endfor %}
            -- A scenario cannot put a product on sale before its launch or after its last day.
            if(
                panel.availability = 'delisted' or panel.availability = 'before_launch' and panel.is_open = 0,
                panel.is_open,
                {{ as_share('panel.is_open + coalesce(changes.is_open, 0)') }}
            )::float as is_open
        )
    from (select distinct scenario_index, category from shelves) as touched
    inner join leaves using (category)
    inner join {{ ref('shelfcast', 'int_panel') }} as panel using (node_index)
    left join changes using (scenario_index, node_index, period_index)
    where period_index between {{ last_period() }} and {{ horizon_end() }}
),

features as (
    {{ plan_features('restated', 'scenario_index') }}
)

{% if shared %},
-- Where a plan has always run in all stores at once, the learners may have put its effect down to
-- the chain's mean. So that moves with a store's own plan at least as much as it has before.
together as (
    select
        {% for name in shared %}
            coalesce(nullif(regr_slope(chain__{{ name }}, plan__{{ name }}), 'nan'), 0)
                as slope_of_{{ name }}{% if not loop.last %},{% endif %}
        {% endfor %}
    from {{ ref('shelfcast', 'feat_plans') }}
    where period_index <= {{ last_period() }} and node_index in (select node_index from restated)
)
{% endif %}

select
    features.* {% if shared %} replace (
        {% for name in shared %}
            {% set usual = '(features.plan__' ~ name ~ ' - planned.plan__' ~ name ~ ') * slope_of_' ~ name %}
            if(
                abs({{ usual }}) > abs(features.chain__{{ name }} - planned.chain__{{ name }}),
                planned.chain__{{ name }} + {{ usual }},
                features.chain__{{ name }}
            ) as chain__{{ name }}{% if not loop.last %},{% endif %}
        {% endfor %}
    ) {% endif %},
    {% for name in plans %}
        lag(features.plan__{{ name }}) over in_time as plan_before__{{ name }},
        lead(features.plan__{{ name }}) over in_time as plan_next__{{ name }},
    {% endfor %}
    lag(features.opening__share) over in_time as opening_before__share,
    lead(features.opening__share) over in_time as opening_next__share
from features
inner join leaves using (node_index)
inner join {{ ref('shelfcast', 'feat_plans') }} as planned using (node_index, period_index)
semi join shelves using (scenario_index, category, shelf)
{% if shared %}
    cross join together
{% endif %}
window in_time as (partition by scenario_index, node_index order by period_index)
qualify period_index > {{ last_period() }}
