with results as (
    -- The recommended orders keep each series' own lead time, but are summed as one policy.
    select * replace (if(policy = 'recommended', {{ setting('lead_time') }}, lead_time)::integer as lead_time)
    from {{ ref('shelfcast', 'fct_inventory_performance') }}
),

shared_series as (
    select series_id
    from results
    group by series_id
    having count(distinct forecaster) = (select count(distinct forecaster) from results)
),

totals as (
    select
        forecaster,
        policy,
        review_period,
        lead_time,
        count(*) as series_count,
        max(top_up_factor) as top_up_factor,
        {{ ratio('sum(sold_units)', 'sum(demand_units)') }} as fill_rate,
        avg(cycle_service_level) as cycle_service_level,
        sum(average_stock) as average_stock,
        sum(lost_sales_cost) as lost_sales_cost,
        sum(holding_cost) as holding_cost,
        {{ setting('one_off_cost') }}::double as one_off_cost,
        sum(revenue) as revenue,
        avg(service_level) as service_level
    from results
    semi join shared_series using (series_id)
    group by forecaster, policy, review_period, lead_time
)

select
    * exclude (service_level),
    lost_sales_cost + holding_cost + one_off_cost as total_cost,
    max(total_cost) filter (forecaster = 'naive') over scenario - total_cost as saving_over_naive,
    revenue * {{ setting('max_cost_share') }} as allowed_cost,
    total_cost <= allowed_cost as forecasting_pays,
    service_level
from totals
window scenario as (partition by policy, review_period, lead_time)
