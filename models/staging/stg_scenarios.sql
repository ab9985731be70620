select scenario, file, line, date, {{ scope_columns() }}, name, value
from {{ superseded('scenarios') }}
