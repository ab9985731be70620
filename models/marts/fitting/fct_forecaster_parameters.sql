select
    chosen.forecaster,
    chosen.tuning_group,
    parameters.key as parameter,
    try_cast(parameters.value as double) as value,
    chosen.is_tuned,
    parameters.value ->> '$' as value_text
from {{ ref('shelfcast', 'int_parameters') }} as chosen
cross join json_each(chosen.params) as parameters
