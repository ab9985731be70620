{% set horizon = setting('horizon') %}
{% set cycle = periods_in('cycle') %}
{% set year = periods_in('year') %}
{# Far enough back that the period after it is known at the origin, whatever the horizon. #}
{% set back = year * ((horizon + cycle + year - 1) // year) %}
{% set reach = periods_in('quarter') // 2 %}
{% set plans = feature_names(ref('shelfcast', 'feat_plans'), 'plan') %}
{% set has_openings = built_rows(ref('shelfcast', 'int_panel'), 'where is_open < 1 limit 1') | length > 0 %}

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
        lag(demand, {{ back }}) over in_time as last_year__same,
        lag(demand, {{ back + cycle }}) over in_time as last_year__before,
        lag(demand, {{ back - cycle }}) over in_time as last_year__after,
        lag(demand, {{ back + year }}) over in_time as last_year__year_before,
        avg(demand) over (
            in_time rows between {{ back + reach }} preceding and {{ [back - reach, horizon] | max }} preceding
        )::float as last_year__around
    from (select node_index, period_index, demand, is_open from {{ ref('shelfcast', 'int_panel') }})
    inner join {{ ref('shelfcast', 'feat_plans') }} as plans using (node_index, period_index)
    window in_time as (partition by node_index order by period_index)
),

category_seasons as (
    select
        nodes.is_leaf,
        coalesce(nodes.category, '') as category,
        own.period_index,
        {{ ratio('sum(last_year__same)', 'sum(last_year__around)') }} as season__category
    from own
    inner join {{ ref('shelfcast', 'int_nodes') }} as nodes using (node_index)
    where last_year__same is not null
    group by all
)

select
    own.*,
    {{ ratio('last_year__same', 'last_year__around') }}::float as season__own,
    seasons.season__category::float as season__category
from own
inner join {{ ref('shelfcast', 'int_nodes') }} as nodes using (node_index)
left join category_seasons as seasons
    on
        nodes.is_leaf = seasons.is_leaf
        and coalesce(nodes.category, '') = seasons.category
        and own.period_index = seasons.period_index
