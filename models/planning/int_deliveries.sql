with placed as (
    {{ with_stock_point(ref('shelfcast', 'stg_deliveries')) }}
)

select
    placed.*,
    case
        when series_index is null then 'unmatched'
        when units < 0 then 'negative'
        when date > {{ sales_end() }} then 'expected'
        when date > {{ count_date_for('placed') }} then 'received'
        else 'overdue'
    end as status
from placed
