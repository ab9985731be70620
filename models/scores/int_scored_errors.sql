-- Keep this to one join. DuckDB holds these wide rows once for each, and with several it can
-- run out of memory where it should spill to disk.
select
    forecasts.* exclude (role),
    periods.* exclude (series_index, origin_index, horizon)
from {{ ref('shelfcast', 'int_forecasts') }} as forecasts
inner join {{ ref('shelfcast', 'int_scored_periods') }} as periods using (series_index, origin_index, horizon)
where forecasts.role = 'scored'
