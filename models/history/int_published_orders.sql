{{ config(materialized='replaced_view') }}

-- Older formats stored no order's number or day.
select
    run_id,
    stored.origin,
    stored.made_at,
    coalesce(runs.last_sale_on, {{ add_periods('stored.origin', 1) }} - 1) as last_sale_on,
    stored.series_id,
    coalesce(stored.order_date, runs.last_sale_on + 1, {{ add_periods('stored.origin', 1) }}) as order_date,
    stored.arrives_on,
    coalesce(stored.order_number, to_json([coalesce(supplied_by, supplier), store_id])::varchar) as document,
    stored.order_quantity,
    if(stored.supplied_by is null, stored.order_quantity, stored.transfer_quantity) as quantity,
    stored.order_up_to,
    stored.on_hand,
    stored.on_order,
    stored.withheld_for,
    stored.moved_in_units,
    stored.moved_out_units,
    stored.moved_on
from {{ published_rows('orders') }} as stored
inner join {{ source('shelfcast_history', 'runs') }} as runs using (run_id)
where stored.counted_units is not null
