select
    chosen.forecaster,
    chosen.tuning_group,
    parameters.key as parameter,
    try_cast(parameters.value as double) as value,
    chosen.is_tuned,
    parameters.value ->> '$' as value_text
from {{ output_of('forecast', 'parameters') }} as chosen
cross join json_each(chosen.params) as parameters
