select
    forecaster,
    term as feature,
    label,
    measure as feature_group,
    -- Tuning groups each have a model. They count alike, and the shares still add up to 1.
    {{ ratio('sum(value)', 'sum(sum(value)) over (partition by forecaster)') }} as importance
from {{ output_of('forecast', 'figures') }}
where topic = 'importance'
group by forecaster, term, label, measure
