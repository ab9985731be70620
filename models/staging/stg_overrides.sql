select
    row_number() over (order by made_on, file, line) as override_id,
    file,
    line,
    {{ scope_columns() }},
    {{ period_of('date') }} as period_start,
    date,
    forecast,
    made_on,
    nullif(reason, '') as reason
from {{ handed_over('overrides') }}
