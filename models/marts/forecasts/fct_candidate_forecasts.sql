select
    labels.* exclude (series_index),
    forecasts.forecaster,
    forecasts.origin,
    forecasts.period_start,
    forecasts.horizon,
    forecasts.forecast,
    {{ quantile_columns('forecasts') }},
    forecasts.final_forecast,
    {{ other_deciles('forecasts') }}
from {{ ref('shelfcast', 'int_adjusted_forecasts') }} as forecasts
inner join {{ ref('shelfcast', 'int_series_labels') }} as labels using (series_index)
