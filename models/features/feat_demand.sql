{{ config(materialized='replaced_view') }}
{% set hindsights = {'demand': 0, 'reviewed_demand': review_lag(), 'settled_demand': settling_lag()} %}

-- Demand with its outliers capped. Later sales can change the verdict, so there is a column
-- for what was known in the period itself, a little later, and by the time it is last year's.
with caps as (
    select
        node_index,
        period_index,
        {% for column, lag in hindsights.items() %}
            max(capped_to) filter (
                period_index + {{ lag }} >= known_from and period_index + {{ lag }} < known_until
            ) as {{ column }}{% if not loop.last %},{% endif %}
        {% endfor %}
    from {{ output_of('sales_checks', 'outliers') }}
    group by node_index, period_index
)

select
    node_index,
    period_index,
    {% for column in hindsights %}
        coalesce(caps.{{ column }}, panel.demand)::float as {{ column }},
    {% endfor %}
    panel.is_promotion,
    panel.is_open
from {{ ref('shelfcast', 'int_panel') }} as panel
left join caps using (node_index, period_index)
