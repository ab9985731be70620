select
    chosen.forecaster,
    chosen.tuning_group,
    parameters.key as parameter,
    parameters.value::double as value,
    chosen.is_tuned
from {{ ref('shelfcast', 'int_parameters') }} as chosen
cross join json_each(chosen.params) as parameters
