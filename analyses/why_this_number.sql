-- The chain's forecast, split into its parts.
select
    period_start,
    sum(base) as base,
    sum(season) as season,
    sum(events) as events,
    sum(price_and_promotion) as price_and_promotion,
    sum(signals) as signals,
    sum(forecast) as forecast
from {{ ref('shelfcast', 'fct_forecast_components') }}
group by period_start
order by period_start
