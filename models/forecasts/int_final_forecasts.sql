select
    series_index,
    origin,
    period_start,
    horizon,
    forecast,
    {{ quantile_columns() }},
    final_forecast,
    {{ other_deciles() }}
from {{ ref('shelfcast', 'int_adjusted_forecasts') }}
where forecaster = 'ensemble'
