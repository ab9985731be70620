select
    labels.* exclude (series_index),
    {{ setting('review_period') }} as review_period,
    stock.lead_time,
    orders.expected_demand,
    orders.extended_periods::integer as extended_periods,
    orders.safety_stock,
    orders.order_up_to,
    stock.on_hand,
    stock.on_order,
    orders.order_quantity::bigint as order_quantity,
    orders.stockout_risk
from {{ ref('shelfcast', 'order_plan') }} as orders
inner join {{ ref('shelfcast', 'int_series_stock') }} as stock using (series_index)
inner join {{ ref('shelfcast', 'int_series_labels') }} as labels using (series_index)
