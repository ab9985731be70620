select
    sales.store_id,
    sales.period_index,
    -- A store that sold nothing at all was shut, which is no part of its shape.
    nullif({{ measure_total() }}, 0) as actual
from {{ sales_in_periods() }} as sales
group by all
