{{ config(materialized='view') }}

select forecasts.*, coalesce(overrides.final_forecast, forecasts.forecast) as final_forecast
from {{ ref('shelfcast', 'int_planning_forecasts') }} as forecasts
left join {{ ref('shelfcast', 'int_applied_overrides') }} as overrides using (forecaster, series_index, period_start)
where forecasts.role = 'final' and forecaster = 'ensemble'
