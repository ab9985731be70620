select series.series_id
from {{ ref('dim_series') }} as series
left join {{ ref('fct_forecasts') }} as forecasts using (series_id)
where series.in_scope
group by series.series_id
having count(forecasts.forecast) != {{ setting('horizon') }}
