-- The overrides as each replayed review saw them.
with seen as (
    select reviews.period_start as seen_on, forecasts.series_index, forecasts.period_start, forecasts.forecast
    from {{ ref('shelfcast', 'int_reviews') }} as reviews
    inner join {{ ref('shelfcast', 'int_planning_forecasts') }} as forecasts using (origin_index)
    where
        forecasts.forecaster = 'ensemble' and forecasts.period_start >= reviews.period_start
        and {{ is_overridden('forecasts.period_start') }}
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
inner join {{ ref('shelfcast', 'int_reviews') }} as reviews on shares.seen_on = reviews.period_start
inner join {{ ref('shelfcast', 'int_periods') }} as periods on shares.period_start = periods.period_start
where shares.is_applied
