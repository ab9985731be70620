select file, line, {{ scope_columns() }}, date, units
from {{ readable_rows('deliveries') }}
