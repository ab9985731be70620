select
    period_index,
    period_start,
    unnest(generate_series(period_start, period_end, interval 1 day))::date as day
from {{ ref('shelfcast', 'int_periods') }}
