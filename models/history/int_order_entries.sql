{{ config(materialized='view') }}

select
    series_id,
    {{ key_columns() }},
    '{{ setting("grain") }}' as grain,
    '{{ calendar_name() }}' as calendar,
    run.origin,
    order_quantity,
    order_value,
    supplier,
    arrives_on,
    withheld_for,
    expected_demand,
    order_up_to,
    on_hand,
    on_order,
    counted_on,
    -- A backdated run is given today's stock, which says nothing of the stock at its origin.
    if(
        exists (select 1 from {{ ref('shelfcast', 'stg_sales_days') }} where excluded_by = 'after_as_of'),
        null, counted_units
    ) as counted_units,
    review_period,
    lead_time,
    service_level,
    pack_size,
    min_order,
    exact_order_quantity,
    supplied_by,
    transfer_quantity,
    is_warehouse,
    run.run_id,
    run.started_at as made_at,
    run.is_demo
from {{ ref('shelfcast', 'int_orders') }}
cross join {{ ref('shelfcast', 'int_run_facts') }} as run
