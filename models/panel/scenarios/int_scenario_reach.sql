with scopes as (
    select distinct scope_rank, {{ key_columns() }} from {{ ref('shelfcast', 'int_scenario_rows') }}
),

matches as (
    {{ match_scopes('scopes', 'scope_rank', ref('shelfcast', 'int_parts'), 'part_index') }}
)

select * from matches
