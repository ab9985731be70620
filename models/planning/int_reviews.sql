-- The periods in which the replay may place orders, each with the newest origin before it.
with scored as (
    select origin_index from {{ ref('shelfcast', 'int_folds') }}
    where role = 'scored'
)

select periods.period_index as review_index, periods.period_start, scored.origin_index
from {{ ref('shelfcast', 'int_periods') }} as periods
asof inner join scored on periods.period_index > scored.origin_index
where not periods.is_future
