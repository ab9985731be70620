{{ config(materialized='replaced_view') }}

select
    labels.* exclude (series_index),
    forecasts.forecaster,
    forecasts.origin,
    forecasts.period_start,
    forecasts.horizon,
    forecasts.forecast,
    {{ quantile_columns('forecasts') }},
    coalesce(overrides.final_forecast, forecasts.forecast) as final_forecast,
    {{ other_deciles('forecasts') }}
from {{ ref('shelfcast', 'int_forecasts') }} as forecasts
inner join {{ series_labels() }} as labels using (series_index)
left join {{ applied_overrides() }} as overrides using (forecaster, series_index, period_start)
where forecasts.role = 'final'
