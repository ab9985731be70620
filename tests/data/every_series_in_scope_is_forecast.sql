{% call once_built(['dim_series', 'fct_forecasts']) -%}
select series.series_id
from {{ ref('shelfcast', 'dim_series') }} as series
left join {{ ref('shelfcast', 'fct_forecasts') }} as forecasts using (series_id)
where series.in_scope
group by series.series_id
having count(forecasts.forecast) != {{ setting('horizon') }}
{% endcall %}
