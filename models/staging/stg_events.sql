select
    name,
    {{ scope_columns() }},
    start_date,
    coalesce(end_date, start_date) as end_date
from {{ handed_over('events') }}
