select scenario, file, line, date, {{ scope_columns() }}, name, value
from {{ readable_rows('scenarios') }}
