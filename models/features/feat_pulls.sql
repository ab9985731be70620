{% set horizon = setting('horizon') %}
{% set has_substitutes = driver_columns(['plan'])
    and any_row(ref('shelfcast', 'int_nodes'), 'product_id is not null') %}
{# A product with nearly all of its category would otherwise pull without limit. #}
{% set most_pull = 3 %}

-- Each product's sales over those of its substitutes in that store, in the year that ended a horizon earlier.
-- depends_on: {{ ref('shelfcast', 'driver_screening') }}
with sized as (
    select
        node_index,
        period_index,
        is_open > 0 as is_on_shelf,
        avg(demand::decimal(28, 4)) over (
            partition by node_index order by period_index
            rows between {{ periods_in('year') + horizon }} preceding and {{ horizon + 1 }} preceding
        ) as size
    from {{ ref('shelfcast', 'int_panel') }}
    where {{ 'true' if has_substitutes else 'false' }}
)

select
    node_index,
    period_index,
    (size / greatest(sum(size) over shelf - size, size / {{ most_pull }}))::float as pull
from sized
inner join {{ ref('shelfcast', 'int_nodes') }} using (node_index)
where is_on_shelf and size > 0
window shelf as (partition by is_leaf, store_id, category, period_index)
