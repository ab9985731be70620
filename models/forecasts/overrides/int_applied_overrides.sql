select distinct 'ensemble' as forecaster, series_index, period_start, final_forecast
from {{ ref('shelfcast', 'int_override_shares') }}
where is_applied
