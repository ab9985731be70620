{{ config(materialized='view') }}

select periods_apart::integer as periods_apart, correlation::double as correlation
from {{ ref('shelfcast', 'ensemble') }}
where kind = 'persistence'
