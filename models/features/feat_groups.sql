{% set keys = ['store_id', 'channel', 'category', 'product_id'] %}

-- The nodes that share a store, a product or the like. What is plain in their sum holds for each.
with members as (
    unpivot (select node_index, is_leaf, first_index, {{ keys | join(', ') }} from {{ ref('shelfcast', 'int_nodes') }})
    on {{ keys | join(', ') }} into name key value member
)

select
    node_index,
    is_leaf,
    first_index,
    key,
    member,
    -- Negative, so that a group can be counted beside the nodes.
    -dense_rank() over (order by key, member)::integer as group_index
from members
qualify count(*) filter (is_leaf) over (partition by key, member) > 1
