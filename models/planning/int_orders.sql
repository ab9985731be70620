with withheld as (
    select series_index, min(finding) as withheld_for, arg_min(reason, finding) as withheld_reason
    from {{ ref('shelfcast', 'int_faults') }}
    where withholds_order
    group by series_index
)

select
    labels.*,
    {{ setting('review_period') }} as review_period,
    stock.lead_time,
    targets.expected_demand,
    targets.extended_periods::integer as extended_periods,
    targets.safety_stock::double as safety_stock,
    targets.order_up_to::double as order_up_to,
    stock.on_hand,
    stock.on_order,
    orders.order_quantity::bigint as order_quantity,
    orders.stockout_risk,
    {{ add_periods(last_period('period_start'), 'orders.runs_out_step::integer') }} as runs_out_in,
    orders.excess_units,
    orders.order_quantity * stock.unit_cost as order_value,
    stock.supplier,
    targets.service_level,
    orders.needed_units::double as needed_units,
    stock.pack_size::bigint as pack_size,
    stock.min_order::bigint as min_order,
    stock.unit_cost,
    {{ add_periods(last_period('period_start'), 'stock.lead_time + 1') }} as arrives_on,
    withheld.withheld_for,
    withheld.withheld_reason,
    stock.counted_on,
    stock.counted_units
from {{ ref('shelfcast', 'order_plan') }} as targets
inner join {{ ref('shelfcast', 'int_series_stock') }} as stock using (series_index)
inner join {{ ref('shelfcast', 'int_series_labels') }} as labels using (series_index)
left join withheld using (series_index)
left join {{ ref('shelfcast', 'order_plan') }} as orders
    on targets.series_index = orders.series_index and withheld.withheld_for is null
