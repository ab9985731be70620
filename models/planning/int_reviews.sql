-- The periods in which the replay places orders, each with the newest origin before it.
with scored as (
    select origin_index from {{ ref('shelfcast', 'int_folds') }}
    where role = 'scored'
),

reviews as (
    select period_index as review_index, period_start
    from {{ ref('shelfcast', 'int_periods') }}
    where
        not is_future
        and (period_index - 1 - (select min(origin_index) from scored)) % {{ setting('review_period') }} = 0
)

select reviews.review_index, reviews.period_start, scored.origin_index
from reviews
asof inner join scored on reviews.review_index > scored.origin_index
