select
    row_number() over (order by file, line) as stock_id,
    file,
    line,
    {{ scope_columns() }},
    greatest(on_hand, 0) as on_hand,
    greatest(on_order, 0) as on_order,
    {{ order_terms() }},
    least(on_hand, on_order) < 0 as was_negative
from {{ readable_rows('stock') }}
