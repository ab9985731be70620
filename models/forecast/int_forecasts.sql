{{ config(materialized='replaced_view') }}

select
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
from {{ output_of('forecast', 'forecasts') }} as forecasts
inner join {{ ref('shelfcast', 'int_folds') }} as folds using (origin_index)
-- The ensemble goes further, for the orders alone.
where forecasts.horizon <= {{ setting('horizon') }}
