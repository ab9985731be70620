{{ config(materialized='replaced_view') }}

with lines as (
    select * from {{ output_of('orders', 'sent') }}
),

edits as (
    select
        lines.order_number,
        lines.line_id,
        lines.series_index,
        lines.units,
        lines.recommended_quantity,
        stored.on_hand + coalesce(stored.on_order, 0) as stock,
        stored.expected_demand,
        stored.lead_time,
        stored.review_period,
        periods.period_index as origin_index
    from lines
    inner join {{ source('shelfcast_history', 'orders') }} as stored
        on lines.recommended_run_id = stored.run_id and lines.line_id = stored.series_id
    inner join {{ ref('shelfcast', 'int_periods') }} as periods on lines.origin = periods.period_start
    where
        lines.units != lines.recommended_quantity and lines.state != 'cancelled'
        and origin_index + stored.lead_time + stored.review_period <= {{ last_period() }}
),

-- A warehouse's sales are its stores'.
sellers as (
    select series_index as seller_index, unnest([series_index, source_index]) as series_index
    from {{ ref('shelfcast', 'int_stock_points') }}
),

-- Until the order after it would have come.
outcomes as (
    select
        edits.*,
        coalesce(sum(sales.actual), 0) as sold,
        coalesce(sum(sales.actual) filter (period_index <= origin_index + lead_time), 0) as sold_before_it_came
    from edits
    inner join sellers using (series_index)
    left join {{ ref('shelfcast', 'int_series_sales') }} as sales
        on
            sellers.seller_index = sales.series_index
            and sales.period_index between origin_index + 1 and origin_index + lead_time + review_period
    group by all
),

scores as (
    select
        order_number,
        line_id,
        review_period,
        -- Sales that emptied the shelf understate the demand, so the forecast stands in for it.
        if(sold >= stock + units, greatest(sold, expected_demand), sold) as demand,
        greatest(demand - greatest(stock, sold_before_it_came), 0) as needed,
        least(units, needed) - least(recommended_quantity, needed) as sales_saved,
        greatest(units - needed, 0) - greatest(recommended_quantity - needed, 0) as stock_added
    from outcomes
)

select
    order_number,
    line_id,
    points.series_id,
    {{ key_columns('lines') }},
    lines.supplier,
    lines.ordered_on,
    lines.expected_on,
    lines.state,
    lines.recommended_quantity,
    lines.units as sent_quantity,
    lines.received_units,
    lines.extra_units as added_to_on_order,
    round(lines.units * lines.unit_cost, 2) as sent_value,
    scores.sales_saved,
    scores.stock_added,
    round(scores.sales_saved * lines.shortage_cost - scores.stock_added * scores.review_period * lines.holding_cost, 2)
        as value_added
from lines
left join {{ ref('shelfcast', 'int_stock_points') }} as points using (series_index)
left join scores using (order_number, line_id)
