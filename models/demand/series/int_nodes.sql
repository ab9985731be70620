-- Everything that gets features: each series, then the sub-series if the learners are to forecast those.
with choice as (
    select
        (select is_finer from {{ ref('shelfcast', 'int_subseries_keys') }})
        and count(*) <= {{ setting('max_parts') }}
        -- An order can span sub-series, so their counts do not add up.
        and {{ setting('measure') != 'orders' }} as uses_subseries,
        max(series_index) as last_series_index
    from {{ ref('shelfcast', 'int_subseries') }}
)

select
    series_index as node_index,
    series_index,
    null::integer as subseries_index,
    not choice.uses_subseries as is_leaf,
    {{ key_columns() }},
    first_index
from {{ ref('shelfcast', 'int_series') }}
cross join choice

union all

select
    (choice.last_series_index + row_number() over (order by series_index, subseries_index))::integer as node_index,
    series_index,
    subseries_index,
    true as is_leaf,
    {{ key_columns() }},
    first_index
from {{ ref('shelfcast', 'int_subseries') }}
cross join choice
where choice.uses_subseries
