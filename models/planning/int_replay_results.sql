{{ config(materialized='view') }}

select
    points.series_id,
    points.is_warehouse,
    results.* exclude (kind, bias, spread),
    -- A warehouse's own shortfall costs nothing until a store loses a sale for it.
    if(points.is_warehouse, 0, results.lost_units * terms.shortage_cost) as lost_sales_cost,
    results.excess_units * terms.holding_cost as holding_cost,
    results.expired_units * terms.write_off as waste_cost,
    results.sold_units * costs.unit_price as revenue
from {{ ref('shelfcast', 'stock_simulation') }} as results
inner join {{ ref('shelfcast', 'int_stock_points') }} as points using (series_index)
inner join {{ ref('shelfcast', 'int_series_terms') }} as terms using (series_index)
left join {{ ref('shelfcast', 'int_series_costs') }} as costs using (series_index)
where results.kind = 'result'
