select
    supplier,
    file,
    line,
    {{ order_terms(['lead_time', 'review_period', 'order_days', 'min_order_value']) }},
    count(*) over (partition by supplier) as times_listed
from {{ readable_rows('suppliers') }}
qualify row_number() over (partition by supplier order by file, line) = 1
