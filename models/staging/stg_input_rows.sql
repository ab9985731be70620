{{ config(materialized='view') }}

-- What became of every row of every input when it was read.
{% for name in [
    'sales', 'stores', 'products', 'plans', 'scenarios', 'signals', 'events', 'stock', 'deliveries',
    'overrides', 'outside_forecasts', 'suppliers', 'receipts'
] %}
    select
        '{{ name }}' as input,
        file,
        line,
        outcome,
        problem as reason,
        {{ 'fault' if name == 'sales' else 'null' }} as fault,
        content
    from {{ ref('shelfcast', 'raw_' ~ name) }}
    {{ "union all" if not loop.last }}
{% endfor %}
