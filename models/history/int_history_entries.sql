-- What this run adds to the history, if it ends green.
with backtests as (
    select
        series_index,
        avg(abs(forecast - actual)) as backtest_mae,
        sqrt(avg((forecast - actual) ^ 2)) as backtest_rmse
    from {{ ref('shelfcast', 'int_scored_errors') }}
    where forecaster = 'ensemble'
    group by series_index
)

select
    labels.* exclude (series_index),
    final.origin,
    final.period_start,
    final.horizon,
    final.forecast,
    {{ quantile_columns('final') }},
    {{ other_deciles('final') }},
    final.final_forecast,
    backtests.* exclude (series_index),
    '{{ series_keys() | sort | join(",") }}' as series_keys,
    '{{ setting("measure") }}' as measure,
    '{{ setting("grain") }}' as grain,
    run.run_id,
    run.started_at as made_at,
    run.is_demo,
    {{ history_format() }} as format_version
from {{ ref('shelfcast', 'int_final_forecasts') }} as final
inner join {{ ref('shelfcast', 'int_series_labels') }} as labels using (series_index)
left join backtests using (series_index)
cross join {{ ref('shelfcast', 'int_run_facts') }} as run
