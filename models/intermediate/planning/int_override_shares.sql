-- Each override spread over its series, in proportion to the model's forecast.
with candidates as (
    select series_index, period_start, forecast, origin, if(role = 'final', 3, 1) as preference
    from {{ ref('shelfcast', 'int_forecasts') }}
    where forecaster = 'ensemble' and role != 'warmup'

    union all

    -- For a past period, what was really published is the fairest thing to compare with.
    select series.series_index, stored.period_start, stored.forecast, stored.origin, 2 as preference
    from {{ ref('shelfcast', 'int_stored_forecasts') }} as stored
    inner join {{ ref('shelfcast', 'int_series') }} as series using (series_id)
    where stored.is_current_kind and stored.period_start <= {{ last_period('period_start') }}
),

model_forecasts as (
    select series_index, period_start, arg_max(forecast, (preference, origin)) as forecast
    from candidates
    group by all
)

select
    overrides.override_id,
    reach.series_index,
    overrides.period_start,
    model_forecasts.forecast,
    overrides.forecast * coalesce(
        {{ ratio('model_forecasts.forecast', 'sum(model_forecasts.forecast) over one_override') }},
        1 / count(*) over one_override
    ) as final_forecast,
    -- The last made counts; of those made on one day, the one with more keys.
    row_number() over (
        partition by reach.series_index, overrides.period_start
        order by overrides.made_on desc, list_count([{{ key_columns('overrides') }}]) desc, overrides.override_id desc
    ) = 1 as is_applied
from {{ ref('shelfcast', 'stg_overrides') }} as overrides
inner join {{ ref('shelfcast', 'int_override_reach') }} as reach using (override_id)
inner join model_forecasts using (series_index, period_start)
where overrides.made_on < overrides.period_start and overrides.forecast >= 0
window one_override as (partition by overrides.override_id)
