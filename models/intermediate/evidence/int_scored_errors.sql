with scored as (
    select * from {{ ref('shelfcast', 'int_forecasts') }}
    where role = 'scored'
),

cells as (
    select
        series_index,
        origin_index,
        horizon,
        max(forecast) filter (forecaster = 'mean') as mean_forecast,
        count(*) = (select count(distinct forecaster) from scored) as is_shared
    from scored
    group by all
)

select
    scored.* exclude (role),
    sales.actual,
    scales.naive_error,
    scales.naive_square_error,
    cells.mean_forecast,
    cells.is_shared
from scored
inner join cells using (series_index, origin_index, horizon)
left join {{ ref('shelfcast', 'int_series_sales') }} as sales using (series_index, period_index)
left join {{ ref('shelfcast', 'int_naive_errors') }} as scales using (series_index, origin_index)
