select parts.part_index, sales.period_index, {{ measure_total() }} as actual
from {{ sales_in_periods() }} as sales
inner join {{ ref('shelfcast', 'int_sold_parts') }} as parts using ({{ part_keys() | join(', ') }})
group by all
