with everyone as (
    select count(distinct forecaster) as forecaster_count
    from {{ ref('shelfcast', 'int_forecasts') }}
    where role = 'scored'
)

select
    series_index,
    origin_index,
    periods.horizon,
    sales.actual,
    scales.naive_error,
    scales.naive_square_error,
    periods.mean_forecast,
    periods.forecaster_count = (select everyone.forecaster_count from everyone) as is_shared
from {{ ref('shelfcast', 'int_backtest_periods') }} as periods
left join {{ ref('shelfcast', 'int_series_sales') }} as sales using (series_index, period_index)
left join {{ ref('shelfcast', 'int_naive_errors') }} as scales using (series_index, origin_index)
