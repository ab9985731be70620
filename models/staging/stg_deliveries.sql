select file, line, {{ scope_columns() }}, date, units
from {{ handed_over('deliveries') }}
