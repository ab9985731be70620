select scenario, file, line, date, {{ scope_columns() }}, name, value
from {{ handed_over('scenarios') }}
