-- Of several forecasts for a period, the last made before it began. Finer rows are added up.
with in_time as (
    select * from ({{ with_series(ref('shelfcast', 'stg_outside_forecasts')) }})
    where made_on < period_start and series_index is not null
    qualify
        made_on = max(made_on) over (partition by forecaster, {{ key_columns() }}, period_start)
        and outside_id = max(outside_id) over (partition by forecaster, {{ key_columns() }}, date, made_on)
),

totals as (
    select forecaster, series_index, period_start, sum(forecast) as forecast, max(made_on) as made_on
    from in_time
    group by all
)

select totals.*, periods.period_index, known.period_index as origin_index
from totals
inner join {{ ref('shelfcast', 'int_periods') }} as periods using (period_start)
asof left join {{ ref('shelfcast', 'int_periods') }} as known on totals.made_on >= known.period_end
