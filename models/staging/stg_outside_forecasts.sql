select
    row_number() over (order by made_on, file, line) as outside_id,
    forecaster,
    {{ scope_columns() }},
    date,
    {{ period_of('date') }} as period_start,
    forecast,
    made_on
from {{ superseded('outside_forecasts') }}
