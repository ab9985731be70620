select input, file, line, string_agg(distinct reason, '; ' order by reason) as reason, min(content) as content
from {{ ref('shelfcast', 'stg_input_rows') }}
where outcome = 'rejected'
group by input, file, line
