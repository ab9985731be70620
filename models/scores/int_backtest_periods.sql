-- A table of its own, so that DuckDB is done with this grouping, and knows its size, before the
-- joins of int_scored_periods. In one query they run out of memory on a million series.
select
    series_index,
    origin_index,
    horizon,
    period_index,
    max(forecast) filter (forecaster = 'mean') as mean_forecast,
    count(*) as forecaster_count
from {{ ref('shelfcast', 'int_forecasts') }}
where role = 'scored'
group by all
