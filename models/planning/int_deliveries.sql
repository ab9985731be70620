with placed as (
    {{ with_series(ref('shelfcast', 'stg_deliveries')) }}
),

-- The stock is taken to have been counted when the sales end.
counted_on as (
    select greatest(max(last_day), {{ last_period('period_end') }}) as day
    from {{ ref('shelfcast', 'int_sales_grains') }}
)

select
    placed.*,
    case
        when series_index is null then 'unmatched'
        when units < 0 then 'negative'
        when date <= counted_on.day then 'overdue'
        else 'expected'
    end as status,
    ({{ steps_ahead('date') }})::integer as step,
    {{ period_of('date') }} as period_start,
    -- The share of its period that passes before it is on sale.
    (date - period_start) / ({{ add_periods('period_start', 1) }} - period_start) as wait
from placed
cross join counted_on
