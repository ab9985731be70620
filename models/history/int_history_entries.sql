-- What this run adds to the history, if it ends green.
with backtests as (
    select
        series_index,
        avg(abs(forecast - actual)) as backtest_mae,
        sqrt(avg((forecast - actual) ^ 2)) as backtest_rmse
    from {{ ref('shelfcast', 'int_scored_errors') }}
    where forecaster = 'ensemble'
    group by series_index
),

closures as (
    select node_index as series_index, period_index - {{ last_period() }} as horizon, is_open
    from {{ ref('shelfcast', 'int_panel') }}
    where horizon > 0 and is_open < 1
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
    usual.usual_sales,
    -- A planned closure takes the usual sales away.
    coalesce(effects.plans + effects.events, 0)
    - coalesce((1 - closures.is_open) * usual.usual_sales, 0) as plan_effect,
    '{{ series_keys() | sort | join(",") }}' as series_keys,
    '{{ setting("measure") }}' as measure,
    run.grain,
    run.calendar,
    run.run_id,
    run.started_at as made_at,
    run.is_demo
from {{ ref('shelfcast', 'int_final_forecasts') }} as final
inner join {{ series_labels() }} as labels using (series_index)
left join backtests using (series_index)
left join {{ ref('shelfcast', 'int_series_facts') }} as usual using (series_index)
left join {{ output_of('forecast', 'effects') }} as effects using (series_index, horizon)
left join closures using (series_index, horizon)
cross join {{ ref('shelfcast', 'int_run_facts') }} as run
