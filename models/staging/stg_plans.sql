{{ config(materialized='view') }}

select
    date,
    {{ scope_columns() }},
    name,
    value,
    row_grain,
    aggregate
from {{ handed_over_drivers('plans') }}
