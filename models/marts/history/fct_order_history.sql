{{ config(materialized='replaced_view') }}

with counting as (
    select distinct series_id, run_id, was_live from {{ ref('shelfcast', 'int_stored_forecasts') }}
),

stored as (
    select * from {{ source('shelfcast_history', 'orders') }}
),

orders as (
    select * from stored
    inner join counting using (series_id, run_id)

    union all by name

    -- A warehouse, or a part that does not sell alone, has no forecast of its own, so it follows its run.
    select * from stored
    inner join (select run_id, bool_or(was_live) as was_live from counting group by run_id) using (run_id)
    anti join {{ source('shelfcast_history', 'forecasts') }} using (series_id, run_id)
    qualify row_number() over (partition by series_id, grain, calendar, origin order by was_live desc, made_at desc) = 1
),

-- A later run no longer recommends what has been sent, so that comes from the run which did.
sent as (
    select
        line_id as series_id,
        coalesce(origin, {{ add_periods(period_of('ordered_on'), -1) }}) as origin,
        sum(units) as sent_quantity,
        sum(recommended_quantity) as recommended
    from {{ output_of('orders', 'sent') }}
    where state != 'cancelled' and not is_move
    group by all
)

select
    orders.* exclude (
        {{ gate_columns() }}, unit_cost, min_order_value, stated_lead_time_days, order_number, order_date,
        exchange_rate, min_stock, max_stock, moved_in_units, moved_out_units
    ) replace (
        coalesce(recommended, order_quantity) as order_quantity,
        coalesce(recommended, exact_order_quantity) as exact_order_quantity,
        coalesce(round(recommended * unit_cost, 2), order_value) as order_value,
        if(supplied_by is null, null, coalesce(recommended, transfer_quantity)) as transfer_quantity
    ),
    sent.sent_quantity
from orders
left join sent using (series_id, origin)
