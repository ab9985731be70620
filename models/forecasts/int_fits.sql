{{ config(materialized='view') }}

-- The ensemble's own are those of the slow movers, and are listed only if they failed.
{% for model in ['int_member_outputs', 'ensemble'] %}
    select forecaster, origin_index, series_index, status, reason, seconds
    from {{ ref('shelfcast', model) }}
    where kind = 'fit'
    {{ "union all" if not loop.last }}
{% endfor %}
