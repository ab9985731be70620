{{ config(materialized='replaced_view') }}

-- What became of every row of every input when it was read.
{% for name in read_by() %}
    select
        '{{ name }}' as input,
        file,
        line,
        outcome,
        problem as reason,
        {{ 'fault' if name == 'sales' else 'null' }} as fault,
        content
    from {{ raw_rows(name) }}
    {{ "union all" if not loop.last }}
{% endfor %}
