with candidates as (
    select series_index, period_start, forecast, origin, if(role = 'final', 3, 1) as preference
    from {{ overridden_forecasts() }}
    where role = 'final' or horizon <= {{ setting('horizon') }}

    union all

    -- For a past period, what was really published is the fairest thing to compare with.
    select series.series_index, stored.period_start, stored.forecast, stored.origin, 2 as preference
    from {{ ref('shelfcast', 'int_stored_forecasts') }} as stored
    inner join {{ ref('shelfcast', 'int_series') }} as series using (series_id)
    where stored.was_live and stored.is_current_kind and stored.period_start <= {{ last_period('period_start') }}
),

model_forecasts as (
    select
        series_index,
        period_start,
        {{ override_deadline('period_start') }} as seen_on,
        arg_max(forecast, (preference, origin)) as forecast
    from candidates
    where {{ is_overridden('period_start') }}
    group by series_index, period_start
),

shares as (
    {{ override_shares('model_forecasts', view='true') }}
)

select * exclude (seen_on), {{ steps_ahead('period_start') }} as horizon
from shares
