{{ config(materialized='replaced_view') }}

-- Plans are known ahead, and signals only afterwards.
{% for input in ['plans', 'signals'] %}
    select
        '{{ input }}' as input,
        file,
        line,
        date,
        {{ scope_columns() }},
        name,
        value,
        row_grain,
        aggregate,
        delay_days,
        ends_on
    from {{ superseded_drivers(input) }}
    {{ "union all" if not loop.last }}
{% endfor %}
