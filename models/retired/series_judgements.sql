select series_index, finding, first_index, last_index, period_count, subject, reason
from {{ ref('shelfcast', 'int_member_outputs') }}
where kind = 'judgement'
