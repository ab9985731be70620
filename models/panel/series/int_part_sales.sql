select parts.part_index, days.period_index, {{ measure_total() }} as actual
from {{ ref('shelfcast', 'stg_sales') }} as sales
inner join {{ ref('shelfcast', 'int_sold_parts') }} as parts using ({{ part_keys() | join(', ') }})
inner join {{ ref('shelfcast', 'int_days') }} as days on sales.date = days.day
where days.period_index <= {{ last_period() }}
group by all
