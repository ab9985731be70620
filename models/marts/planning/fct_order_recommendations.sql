select
    labels.* exclude (series_index),
    {{ setting('review_period') }} as review_period,
    stock.lead_time,
    orders.expected_demand,
    orders.extended_periods::integer as extended_periods,
    orders.safety_stock::double as safety_stock,
    orders.order_up_to::double as order_up_to,
    stock.on_hand,
    stock.on_order,
    orders.order_quantity::bigint as order_quantity,
    orders.stockout_risk,
    {{ add_periods(last_period('period_start'), 'orders.runs_out_step::integer') }} as runs_out_in,
    orders.excess_units,
    orders.order_quantity * stock.unit_cost as order_value,
    stock.supplier,
    orders.service_level,
    orders.needed_units::double as needed_units,
    stock.pack_size::bigint as pack_size,
    stock.min_order::bigint as min_order,
    stock.unit_cost,
    {{ add_periods(last_period('period_start'), 'stock.lead_time + 1') }} as arrives_on
from {{ ref('shelfcast', 'order_plan') }} as orders
inner join {{ ref('shelfcast', 'int_series_stock') }} as stock using (series_index)
inner join {{ ref('shelfcast', 'int_series_labels') }} as labels using (series_index)
