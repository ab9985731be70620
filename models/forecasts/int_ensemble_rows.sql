{{ config(materialized='view') }}

select
    forecasts.kind,
    forecasts.forecaster,
    forecasts.series_index,
    forecasts.origin_index,
    folds.origin,
    folds.role,
    folds.fold,
    forecasts.horizon,
    (forecasts.origin_index + forecasts.horizon)::integer as period_index,
    {{ add_periods('folds.origin', 'forecasts.horizon') }} as period_start,
    forecasts.forecast::double as forecast,
    {{ quantile_columns('forecasts') }},
    {{ other_deciles('forecasts') }}
from {{ ref('shelfcast', 'ensemble') }} as forecasts
inner join {{ ref('shelfcast', 'int_folds') }} as folds using (origin_index)
where forecasts.kind in ('forecast', 'further')
