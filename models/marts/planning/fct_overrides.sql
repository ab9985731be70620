with effects as (
    select
        shares.override_id,
        count(distinct series_index) filter (is_applied) as series_count,
        sum(part * shares.forecast) filter (is_applied) as model_forecast,
        sum(part * shares.final_forecast) filter (is_applied) as final_forecast,
        sum(part * sales.actual) filter (is_applied) as actual,
        sum(part * abs(shares.forecast - sales.actual)) filter (is_applied) as model_error,
        sum(part * abs(shares.final_forecast - sales.actual)) filter (is_applied) as override_error
    from {{ ref('shelfcast', 'int_override_shares') }} as shares
    left join {{ ref('shelfcast', 'int_periods') }} using (period_start)
    left join {{ ref('shelfcast', 'int_series_sales') }} as sales using (series_index, period_index)
    group by shares.override_id
)

select
    overrides.override_id,
    overrides.file,
    overrides.line,
    {{ key_columns('overrides') }},
    overrides.period_start,
    overrides.forecast as override_forecast,
    overrides.made_on,
    overrides.reason,
    coalesce({{ override_fault() }}, case
        when effects.series_count is null then 'no forecast for its period'
        when effects.series_count = 0 then 'superseded'
        else 'applied'
    end) as status,
    effects.* exclude (override_id),
    effects.model_error - effects.override_error as value_added,
    overrides.date,
    overrides.last_day,
    overrides.levels
from {{ ref('shelfcast', 'stg_overrides') }} as overrides
left join effects using (override_id)
