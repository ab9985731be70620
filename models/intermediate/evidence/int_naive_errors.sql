-- The naive forecast's error up to each period, which scales MASE and RMSSE.
with steps as (
    select
        *,
        actual - lag(actual, {{ periods_in('cycle') }}) over (partition by series_index order by period_index) as step
    from {{ ref('shelfcast', 'int_series_sales') }}
)

select
    series_index,
    period_index as origin_index,
    avg(abs(step)) over so_far as naive_error,
    avg(step ^ 2) over so_far as naive_square_error,
    avg(actual) over so_far as mean_actual
from steps
window so_far as (partition by series_index order by period_index)
qualify
    period_index in (select origin_index from {{ ref('shelfcast', 'int_folds') }})
    or period_index in (select origin_index from {{ ref('shelfcast', 'int_outside_forecasts') }})
