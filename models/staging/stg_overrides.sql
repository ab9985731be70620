select
    row_number() over (order by made_on, file, line) as override_id,
    file,
    line,
    {{ scope_columns() }},
    {{ period_of('date') }} as period_start,
    date,
    forecast,
    made_on,
    nullif(reason, '') as reason,
    levels,
    columns('_in$'),
    -- A fiscal week or period says what it covers, which may be several periods.
    row_grain,
    coalesce({{ last_day_covered('date', 'row_grain') }}, date) as last_day
from {{ with_named_levels(superseded('overrides')) }}
