-- A week lies wholly in one fiscal period, so nothing has to be shared out.
with periods as (
    select
        periods.*,
        calendar.fiscal_year,
        calendar.fiscal_period,
        calendar.fiscal_period_name,
        calendar.fiscal_period_start,
        calendar.fiscal_period_end
    from {{ ref('shelfcast', 'int_periods') }} as periods
    inner join {{ ref('shelfcast', 'dim_calendar') }} as calendar on periods.period_start = calendar.date_day
    where {{ fiscal_calendar() is not none }} and not periods.is_past_horizon
),

fiscal_periods as (
    select
        columns('^fiscal_'),
        coalesce(sum(period_end - period_start + 1) filter (not is_future), 0)::integer as days_sold,
        coalesce(sum(period_end - period_start + 1) filter (is_future), 0)::integer as days_forecast
    from periods
    group by all
),

amounts as (
    select series_index, fiscal_period_start, sales.actual
    from {{ ref('shelfcast', 'int_series_sales') }} as sales
    inner join periods using (period_index)

    union all by name

    select series_index, fiscal_period_start, forecasts.forecast, forecasts.final_forecast
    from {{ ref('shelfcast', 'int_final_forecasts') }} as forecasts
    inner join periods using (period_start)
),

sums as (
    select
        series_index,
        fiscal_period_start,
        coalesce(sum(actual::decimal(28, 4)), 0)::double as sold,
        sum(forecast order by forecast) as forecast,
        sum(final_forecast order by final_forecast) as final_forecast
    from amounts
    group by all
)

select
    labels.* exclude (series_index),
    fiscal_periods.*,
    sums.* exclude (series_index, fiscal_period_start),
    if(
        days_sold + days_forecast = fiscal_period_end - fiscal_period_start + 1,
        sold + coalesce(final_forecast, 0),
        null
    ) as landing
from sums
inner join fiscal_periods using (fiscal_period_start)
inner join {{ series_labels() }} as labels using (series_index)
