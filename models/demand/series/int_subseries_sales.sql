select subseries.subseries_index, sales.period_index, {{ measure_total() }} as actual
from {{ sales_in_periods() }} as sales
inner join {{ ref('shelfcast', 'int_sold_subseries') }} as subseries using ({{ subseries_keys() | join(', ') }})
group by all
