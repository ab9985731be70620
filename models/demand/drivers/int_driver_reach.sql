with reaches as (
    select distinct reach_rank, column_name, {{ key_columns() }}
    from {{ ref('shelfcast', 'int_driver_scopes') }}
    where not is_unusable
),

matches as (
    {{ match_scopes('reaches', 'reach_rank', ref('shelfcast', 'int_subseries'), 'subseries_index') }}
)

select reach_rank, reaches.column_name, matches.subseries_index
from matches
inner join reaches using (reach_rank)
