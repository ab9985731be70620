{{ config(materialized='view') }}

select
    date,
    {{ scope_columns() }},
    name,
    value,
    row_grain,
    aggregate,
    delay_days,
    ends_on
from {{ superseded_drivers('signals') }}
