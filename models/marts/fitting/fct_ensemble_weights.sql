-- Each partition of series has weights of its own. These are their means.
select
    folds.origin,
    folds.role as fold_role,
    weights.segment as series_segment,
    weights.forecaster,
    sum(weights.series_count)::bigint as series_count,
    weighted_avg(weights.forecast_weight, weights.series_count) as forecast_weight,
    weighted_avg(weights.p50_weight, weights.series_count) as p50_weight
from {{ output_of('forecast', 'weights') }} as weights
inner join {{ ref('shelfcast', 'int_folds') }} as folds using (origin_index)
group by all
