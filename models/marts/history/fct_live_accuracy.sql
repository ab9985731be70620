{{ config(materialized='replaced_view') }}

select
    series_id,
    measure,
    grain,
    horizon,
    count(*) as point_count,
    {{ ratio('sum(forecast - actual)', 'sum(actual)') }} as bias,
    avg(abs(forecast - actual)) as mae,
    sqrt(avg((forecast - actual) ^ 2)) as rmse,
    {{ wape() }} as wape,
    avg(abs(final_forecast - actual)) as final_forecast_mae,
    avg((actual between p10 and p90)::integer) as coverage_80,
    avg((actual between p05 and p95)::integer) as coverage_90,
    calendar
from {{ ref('shelfcast', 'fct_forecast_history') }}
where was_live and actual is not null
group by all
