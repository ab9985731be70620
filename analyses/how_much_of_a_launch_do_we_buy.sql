-- Each series that has yet to go on sale: what it may sell, what to order, and what that rests on.
with forecasts as (
    select series_id, sum(forecast) as forecast_over_horizon
    from {{ ref('shelfcast', 'fct_forecasts') }}
    group by series_id
)

select
    findings.store_id,
    findings.category,
    findings.product_id,
    forecasts.forecast_over_horizon,
    orders.order_up_to,
    orders.order_quantity,
    findings.reason
from {{ ref('shelfcast', 'fct_series_findings') }} as findings
inner join forecasts using (series_id)
left join {{ ref('shelfcast', 'fct_order_recommendations') }} as orders using (series_id)
where findings.finding in ('planned_launch', 'late_launch')
order by forecasts.forecast_over_horizon desc
