select
    series.series_id,
    effects.term as feature,
    effects.label,
    max(effects.value) filter (effects.measure = 'coefficient') as coefficient,
    max(effects.value) filter (effects.measure = 'uplift') as uplift,
    max(effects.value) filter (effects.measure = 'elasticity') as elasticity
from {{ output_of('forecast', 'figures') }} as effects
inner join {{ ref('shelfcast', 'int_series') }} as series using (series_index)
where effects.topic = 'effect'
group by all
