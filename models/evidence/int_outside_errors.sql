select
    outside.*,
    sales.actual,
    scales.naive_error,
    scales.naive_square_error,
    scales.mean_actual as mean_forecast,
    {% for name in quantile_levels() %}
        null::double as {{ name }}{% if not loop.last %},{% endif %}
    {% endfor %}
from {{ ref('shelfcast', 'int_outside_forecasts') }} as outside
inner join {{ ref('shelfcast', 'int_series_sales') }} as sales using (series_index, period_index)
left join {{ ref('shelfcast', 'int_naive_errors') }} as scales using (series_index, origin_index)
where sales.actual is not null
