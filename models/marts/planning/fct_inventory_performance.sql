select
    series.series_id,
    results.forecaster,
    results.policy,
    results.review_period::integer as review_period,
    results.lead_time::integer as lead_time,
    results.fill_rate,
    results.cycle_service_level,
    results.safety_stock,
    results.top_up_factor,
    results.orders_placed::integer as orders_placed,
    results.average_stock,
    results.turnover,
    results.demand_units,
    results.sold_units,
    results.lost_units,
    results.excess_units,
    results.lost_units * costs.shortage_cost as lost_sales_cost,
    results.excess_units * costs.holding_cost as holding_cost,
    results.sold_units * costs.unit_price as revenue,
    results.service_level,
    results.cycle_count::integer as cycle_count
from {{ ref('shelfcast', 'stock_simulation') }} as results
inner join {{ ref('shelfcast', 'int_series') }} as series using (series_index)
inner join {{ ref('shelfcast', 'int_series_costs') }} as costs using (series_index)
where results.kind = 'result'
