select
    series_index,
    origin,
    period_start,
    horizon,
    forecast,
    {{ quantile_columns() }},
    coalesce(overrides.final_forecast, forecast) as final_forecast,
    {{ other_deciles() }}
from {{ ref('shelfcast', 'int_forecasts') }}
left join {{ applied_overrides() }} as overrides using (forecaster, series_index, period_start)
where role = 'final' and forecaster = 'ensemble'
