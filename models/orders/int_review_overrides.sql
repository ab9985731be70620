-- The overrides as each replayed review saw them.
with scored as (
    select origin_index from {{ ref('shelfcast', 'int_folds') }}
    where role = 'scored'
),

-- The periods in which the replay may place orders, each with the newest origin before it.
reviews as (
    select periods.period_index as review_index, periods.period_start, scored.origin_index
    from {{ ref('shelfcast', 'int_periods') }} as periods
    asof inner join scored on periods.period_index > scored.origin_index
    where not periods.is_future
),

seen as (
    select reviews.period_start as seen_on, forecasts.series_index, forecasts.period_start, forecasts.forecast
    from reviews
    inner join {{ overridden_forecasts() }} as forecasts using (origin_index)
    where forecasts.period_start >= reviews.period_start
),

shares as (
    {{ override_shares('seen', view='seen_on') }}
)

select distinct
    reviews.review_index,
    shares.series_index,
    periods.period_index - reviews.review_index + 1 as horizon,
    shares.final_forecast
from shares
inner join reviews on shares.seen_on = reviews.period_start
inner join {{ ref('shelfcast', 'int_periods') }} as periods on shares.period_start = periods.period_start
where shares.is_applied
