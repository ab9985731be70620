{{ config(materialized='replaced_view') }}

{# Every series is judged every week, so a narrower range would alert on luck. #}
{% set standard_errors = 4 %}

-- The range comes from the backtest of the oldest forecast in the window. Today's backtest would
-- hold the very errors that are being judged.
with live as (
    select
        series_id,
        count(distinct period_start) as period_count,
        avg(abs(forecast - actual)) as live_mae,
        avg(forecast - actual) as live_mean_error,
        arg_min(backtest_mae, origin) as usual_mae,
        -- The floor keeps a series that never missed from alerting on the smallest change.
        greatest(arg_min(backtest_rmse, origin), 0.02 * avg(forecast), 0.5) as usual_rmse
    from {{ ref('shelfcast', 'int_stored_forecasts') }}
    where
        was_live and is_current_kind and actual is not null and backtest_mae is not null
        and period_start > {{ add_periods(last_period('period_start'), -window_of('month')) }}
        and series_id in (
            select series_id from {{ ref('shelfcast', 'int_series') }}
            where series_index not in {{ series_with_bad_sales() }}
        )
    group by series_id
),

judged as (
    select
        series_id,
        'error' as alert,
        period_count,
        live_mae as live_value,
        usual_mae + {{ standard_errors }} * sqrt(
            greatest(usual_rmse ^ 2 - usual_mae ^ 2, usual_rmse ^ 2 / 3) / period_count
        ) as allowed_value,
        'Misses are larger than in its backtests. Look for a change that the plans do not show.' as message
    from live

    union all

    select
        series_id,
        'bias' as alert,
        period_count,
        live_mean_error as live_value,
        {{ standard_errors }} * usual_rmse / sqrt(period_count) as allowed_value,
        'Forecasts have run ' || if(live_mean_error > 0, 'above', 'below')
        || ' sales by more than its backtests allow.' as message
    from live
)

select labels.* exclude (series_index), judged.* exclude (series_id)
from judged
inner join {{ series_labels() }} as labels using (series_id)
where abs(judged.live_value) > judged.allowed_value
