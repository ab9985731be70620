select
    folds.origin,
    folds.role as fold_role,
    weights.segment as series_segment,
    weights.forecaster,
    weights.series_count,
    weights.forecast_weight,
    weights.p50_weight
from {{ ref('shelfcast', 'ensemble') }} as weights
inner join {{ ref('shelfcast', 'int_folds') }} as folds using (origin_index)
where weights.kind = 'weight'
