{% set successors = "(select * from " ~ ref('shelfcast', 'stg_successors') ~ " where key = 'product_id')" %}

-- A successor takes over its predecessor's recipe, unless it has its own, and its place in those of others.
select
    given.file,
    given.line,
    coalesce(of_product.successor_id, given.product_id) as product_id,
    coalesce(of_component.successor_id, given.component_id) as component_id,
    given.quantity
from {{ raw_rows('components') }} as given
left join {{ successors }} as of_product on given.product_id = of_product.id
left join {{ successors }} as of_component on given.component_id = of_component.id
where given.product_id != '' and given.component_id != ''
qualify
    rank() over (
        partition by coalesce(of_product.successor_id, given.product_id) order by coalesce(of_product.steps, 0)
    ) = 1
