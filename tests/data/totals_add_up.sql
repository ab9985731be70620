{% call once_built(['fct_forecast_totals', 'fct_forecasts']) -%}
with levels as (
    select level, period_start, sum(forecast) as forecast from {{ ref('shelfcast', 'fct_forecast_totals') }}
    group by all
),

series as (
    select period_start, sum(forecast) as forecast from {{ ref('shelfcast', 'fct_forecasts') }}
    group by all
)

select *
from series
left join levels using (period_start)
where not coalesce(abs(levels.forecast - series.forecast) <= 1e-9 * series.forecast, false)
{% endcall %}
