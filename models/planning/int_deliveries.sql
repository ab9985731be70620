with placed as (
    {{ with_series(ref('shelfcast', 'stg_deliveries')) }}
)

select
    placed.*,
    case
        when series_index is null then 'unmatched'
        when units < 0 then 'negative'
        when date > {{ sales_end() }} then 'expected'
        when date > {{ count_date_for('placed') }} then 'received'
        else 'overdue'
    end as status,
    ({{ steps_ahead('date') }})::integer as step,
    {{ period_of('date') }} as period_start,
    -- The share of its period that passes before it is on sale.
    (date - period_start) / ({{ add_periods('period_start', 1) }} - period_start) as wait
from placed
