{{ config(materialized='replaced_view') }}

with lines as (
    select
        *,
        added_units * unit_cost as added_value,
        left_out_units * unit_cost as left_out_value,
        coalesce(order_quantity > 0, false) as is_ordered
    from {{ order_lines() }}
    where supplied_by is null and (order_quantity > 0 or in_lots > 0 or added_units > 0 or withheld_for is not null)
)

select
    supplier,
    store_id as destination,
    max(order_number) as order_number,
    case
        when bool_or(is_ordered) then 'to_send'
        when sum(left_out_value) > 0 then 'over_budget'
        when sum(added_value) < 0 then 'below_minimum'
        else 'withheld'
    end as status,
    min(order_date) as order_date,
    max(arrives_on) filter (is_ordered) as arrives_on,
    count_if(is_ordered)::bigint as line_count,
    count(withheld_for) as withheld_line_count,
    round(coalesce(sum(order_quantity), 0), 6) as order_units,
    if(bool_or(is_ordered and order_value is null), null, round(coalesce(sum(order_value), 0), 2)) as order_value,
    nullif(max(min_order_value), 0) as min_order_value,
    round(coalesce(sum(added_value), 0), 6) as added_value,
    round(coalesce(sum(left_out_value), 0), 6) as left_out_value,
    round(coalesce(sum(lost_to_budget_units), 0), 6) as lost_to_budget_units,
    round(avg(stated_lead_time_days), 6) as stated_lead_time_days,
    round(avg(lead_time_days), 6) as lead_time_days,
    max(receipt_count) as receipt_count,
    max(currency) as currency
from lines
group by supplier, store_id
