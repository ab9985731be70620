-- The periods that an outside forecaster and the ensemble both cover, at the nearest horizon.
select
    outside.forecaster,
    outside.series_index,
    outside.period_index,
    outside.actual,
    outside.forecast,
    outside.horizon,
    ensemble.forecast as ensemble_forecast,
    ensemble.horizon as ensemble_horizon,
    ensemble.naive_error
from {{ ref('shelfcast', 'int_outside_errors') }} as outside
inner join {{ ref('shelfcast', 'int_scored_errors') }} as ensemble using (series_index, period_index)
where ensemble.forecaster = 'ensemble'
qualify
    row_number() over (
        partition by outside.forecaster, outside.series_index, outside.period_index
        order by abs(ensemble.horizon - outside.horizon), ensemble.origin_index
    ) = 1
