{{ config(materialized='replaced_view') }}

with counting as (
    select distinct series_id, run_id, was_live from {{ ref('shelfcast', 'int_stored_forecasts') }}
),

orders as (
    select * exclude ({{ gate_columns() }}, unit_cost, min_order_value, stated_lead_time_days)
    from {{ source('shelfcast_history', 'orders') }}
)

select * from orders
inner join counting using (series_id, run_id)

union all by name

-- A warehouse has no forecast of its own, so it follows its run.
select * from orders
inner join (select run_id, bool_or(was_live) as was_live from counting group by run_id) using (run_id)
where is_warehouse
qualify row_number() over (partition by series_id, grain, calendar, origin order by was_live desc, made_at desc) = 1
