select file, line, {{ scope_columns() }}, date, units
from {{ superseded('deliveries') }}
