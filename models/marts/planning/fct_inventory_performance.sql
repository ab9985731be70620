{{ config(materialized='replaced_view') }}

select
    series_id,
    forecaster,
    policy,
    review_period::integer as review_period,
    lead_time::integer as lead_time,
    fill_rate,
    cycle_service_level,
    safety_stock,
    top_up_factor,
    orders_placed::integer as orders_placed,
    average_stock,
    turnover,
    demand_units,
    sold_units,
    lost_units,
    excess_units,
    lost_sales_cost,
    holding_cost,
    revenue,
    service_level,
    cycle_count::integer as cycle_count,
    expired_units,
    waste_cost
from {{ output_of('replay', 'results') }}
inner join {{ ref('shelfcast', 'int_series') }} using (series_index)
