{{ config(materialized='view') }}

select
    date,
    {{ scope_columns() }},
    name,
    value,
    row_grain,
    aggregate
from {{ superseded_drivers('plans') }}
