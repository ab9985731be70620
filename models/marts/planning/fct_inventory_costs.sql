with results as (
    -- All but the textbook's policies keep each series' own terms, but are summed as one.
    select
        * replace (
            if(policy in ('order_up_to', 'top_up'), review_period, {{ setting('review_period') }})::integer
                as review_period,
            if(policy in ('order_up_to', 'top_up'), lead_time, {{ setting('lead_time') }})::integer as lead_time
        )
    from {{ output_of('replay', 'results') }}
),

shared_series as (
    select series_index
    from results
    group by series_index
    having count(distinct forecaster) = (select count(distinct forecaster) from results) or bool_or(is_warehouse)
),

totals as (
    select
        forecaster,
        policy,
        review_period,
        lead_time,
        count(*) filter (not is_warehouse) as series_count,
        max(top_up_factor) as top_up_factor,
        {{ ratio('sum(sold_units) filter (not is_warehouse)', 'sum(demand_units) filter (not is_warehouse)') }}
            as fill_rate,
        {{ ratio('sum(cycle_service_level * cycle_count) filter (not is_warehouse)',
            'sum(cycle_count) filter (not is_warehouse)') }} as cycle_service_level,
        sum(average_stock) as average_stock,
        sum(lost_sales_cost) as lost_sales_cost,
        sum(holding_cost) as holding_cost,
        {{ setting('one_off_cost') }}::double as one_off_cost,
        sum(revenue) as revenue,
        avg(service_level) filter (not is_warehouse) as service_level,
        sum(waste_cost) as waste_cost,
        sum(lost_units) filter (not is_warehouse) as lost_units,
        sum(expired_units) as expired_units,
        sum(average_stock) filter (is_warehouse) as warehouse_stock,
        {{ ratio('sum(sold_units) filter (is_warehouse)', 'sum(demand_units) filter (is_warehouse)') }}
            as warehouse_fill_rate,
        max(average_window)::integer as average_window,
        max(cover_factor) as cover_factor,
        sum(stock_value) as average_stock_value,
        sum(moved_units) filter (policy = 'with_transfers') as moved_units,
        sum(transfer_cost) as transfer_cost
    from results
    semi join shared_series using (series_index)
    group by forecaster, policy, review_period, lead_time
),

-- The moving average with more and with less stock. Lost sales fall about exponentially as the stock grows.
covers as (
    select
        sum(average_stock) as stock,
        sum(stock_value) as stock_value,
        ln(1 + sum(lost_units) filter (not is_warehouse)) as lost
    from {{ output_of('replay', 'covers') }}
    semi join shared_series using (series_index)
    group by cover
),

spans as (
    select
        *,
        lead(stock) over (order by stock) as next_stock,
        lead(stock_value) over (order by stock) as next_stock_value,
        lead(lost) over (order by stock) as next_lost
    from covers
)

select
    * exclude (lost_units),
    lost_sales_cost + holding_cost + coalesce(waste_cost, 0) + coalesce(transfer_cost, 0) + one_off_cost as total_cost,
    max(total_cost) filter (forecaster = 'naive') over scenario - total_cost as saving_over_naive,
    revenue * {{ setting('max_cost_share') }} as allowed_cost,
    {% for amount in ['stock', 'stock_value'] %}
        (
            select
                min(
                    {{ amount }} + (next_{{ amount }} - {{ amount }}) * (lost - ln(1 + lost_units))
                    / greatest(lost - next_lost, 1e-9)
                )
            from spans
            where policy = 'recommended' and ln(1 + lost_units) between next_lost and lost
        ) as moving_average_{{ amount }},
    {% endfor %}
    total_cost <= allowed_cost as forecasting_pays
from totals
window scenario as (partition by policy, review_period, lead_time)
