{{ config(materialized='replaced_view') }}

with spreads as (
    select series_index, forecaster, avg(actual - forecast) as centre, stddev_samp(actual - forecast) as spread
    from {{ ref('shelfcast', 'int_scored_errors') }}
    group by all
)

select
    labels.* exclude (series_index),
    errors.forecaster,
    errors.fold,
    errors.origin,
    errors.period_start,
    errors.horizon,
    errors.forecast,
    {{ quantile_columns('errors') }},
    coalesce(overrides.final_forecast, errors.forecast) as final_forecast,
    errors.actual,
    case
        when spreads.spread > 1e-9 then (errors.actual - errors.forecast - spreads.centre) / spreads.spread
    end as standardised_residual,
    {{ other_deciles('errors') }}
from {{ ref('shelfcast', 'int_scored_errors') }} as errors
inner join {{ series_labels() }} as labels using (series_index)
inner join spreads using (series_index, forecaster)
left join {{ applied_overrides() }} as overrides using (forecaster, series_index, period_start)
