{% set horizon = setting('horizon') %}
{% set cycle = periods_in('cycle') %}
{% set year = periods_in('year') %}
{% set back = last_year_lag() %}
{% set reach = window_of('quarter') // 2 %}
{% set nearest = [back - reach, horizon + settling_lag()] | max %}
{% set plans = feature_names(ref('shelfcast', 'feat_plans'), 'plan') %}
{% set has_peers = needs_peer_features() %}
{% set has_openings = any_row(ref('shelfcast', 'int_panel'), 'is_open < 1') %}

-- What is known of a period from a whole horizon before it.
with own as (
    select
        plans.*,
        {% for name in plans %}
            lag(plan__{{ name }}) over in_time as plan_before__{{ name }},
            lead(plan__{{ name }}) over in_time as plan_next__{{ name }},
            lag(plan__{{ name }}, {{ back }}) over in_time as plan_last_year__{{ name }},
        {% endfor %}
        {% if has_openings %}
            lag(is_open) over in_time as opening_before__share,
            lead(is_open) over in_time as opening_next__share,
            lag(is_open, {{ back }}) over in_time as opening_last_year__share,
        {% endif %}
        lag(settled_demand, {{ back }}) over in_time as last_year__same,
        lag(settled_demand, {{ back + cycle }}) over in_time as last_year__before,
        lag(settled_demand, {{ back - cycle }}) over in_time as last_year__after,
        lag(settled_demand, {{ back + year }}) over in_time as last_year__year_before,
        list_median([
            {% for years in range(4) %}
                lag(settled_demand, {{ back + years * year }}) over in_time{% if not loop.last %},{% endif %}
            {% endfor %}
        ])::float as last_year__median_of_years,
        avg(settled_demand) over (
            in_time rows between {{ back + reach }} preceding and {{ nearest }} preceding
        )::float as last_year__around
    from {{ ref('shelfcast', 'feat_demand') }}
    inner join {{ ref('shelfcast', 'feat_plans') }} as plans using (node_index, period_index)
    window in_time as (partition by node_index order by period_index)
),

category_years as (
    select
        nodes.is_leaf,
        coalesce(nodes.category, '') as category,
        own.period_index,
        {{ ratio('sum(last_year__same)', 'sum(last_year__around)') }} as last_year
    from own
    inner join {{ ref('shelfcast', 'int_nodes') }} as nodes using (node_index)
    where {{ has_peers }} and last_year__same is not null
    group by all
),

category_seasons as (
    select
        *,
        avg(last_year) over (
            partition by is_leaf, category, period_index % {{ year }} order by period_index {{ trailing(4) }}
        ) as all_years
    from category_years
)

{% set of_peers %}
seasons.last_year::float as season__category, seasons.all_years::float as season__category_over_years
{% endset %}

select
    own.*,
    {{ ratio('last_year__same', 'last_year__around') }}::float as season__own{{ "," ~ of_peers if has_peers }}
from own
inner join {{ ref('shelfcast', 'int_nodes') }} as nodes using (node_index)
left join category_seasons as seasons
    on
        nodes.is_leaf = seasons.is_leaf
        and coalesce(nodes.category, '') = seasons.category
        and own.period_index = seasons.period_index
order by own.node_index
