with scored as not materialized (
    select * from {{ ref('shelfcast', 'int_forecasts') }}
    where role = 'scored'
),

periods as (
    select
        series_index,
        origin_index,
        horizon,
        period_index,
        max(forecast) filter (forecaster = 'mean') as mean_forecast,
        count(*) = (select count(distinct forecaster) from scored) as is_shared
    from scored
    group by all
)

select
    series_index,
    origin_index,
    periods.horizon,
    sales.actual,
    scales.naive_error,
    scales.naive_square_error,
    periods.mean_forecast,
    periods.is_shared
from periods
left join {{ ref('shelfcast', 'int_series_sales') }} as sales using (series_index, period_index)
left join {{ ref('shelfcast', 'int_naive_errors') }} as scales using (series_index, origin_index)
