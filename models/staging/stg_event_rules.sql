{% set own_seed = var('event_rules_seed', none) %}
{% for seed in ['retail_events'] + ([own_seed] if own_seed is string else []) %}
    select
        name::varchar as name,
        countries::varchar as countries,
        anchor::varchar as anchor,
        try_cast(month as integer) as month,
        try_cast(day as integer) as day,
        weekday::varchar as weekday,
        holiday::varchar as holiday,
        coalesce(try_cast(first_day as integer), 0) as first_day,
        coalesce(try_cast(last_day as integer), 0) as last_day
    from {{ ref(seed) }}
    {{ "union" if not loop.last }}
{% endfor %}
