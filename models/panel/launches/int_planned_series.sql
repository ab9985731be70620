{% set keys = series_keys() | join(', ') %}

-- A launch inside a series that already sells adds no series. That series' own history holds its
-- usual flow of launches, so this one is not counted twice.
with placed as (
    select {{ key_columns() }} from {{ ref('shelfcast', 'int_product_placements') }}
    where store_id is not null and (category != 'Unknown' or {{ 'product_id' in series_keys() }})
    union
    select {{ key_columns() }} from {{ ref('shelfcast', 'int_store_ranges') }}
)

select
    {% for key in all_keys() %}
        {{ key if key in series_keys() else 'min(' ~ key ~ ') as ' ~ key }},
    {% endfor %}
    list(distinct placed.product_id) as product_ids
from placed
anti join (select distinct {{ keys }} from {{ ref('shelfcast', 'int_sold_parts') }}) using ({{ keys }})
group by {{ keys }}
