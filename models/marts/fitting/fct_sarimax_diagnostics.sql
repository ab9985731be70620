select
    series.series_id,
    figures.tuning_group,
    {% for name in ['p', 'd', 'q', 'seasonal_p', 'seasonal_d', 'seasonal_q'] %}
        max(value) filter (measure = '{{ name }}')::integer as {{ name }},
    {% endfor %}
    max(value) filter (measure = 'aicc' and isfinite(value)) as aicc,
    max(value) filter (measure = 'ljung_box_p_value') as ljung_box_p_value
from {{ output_of('forecast', 'figures') }} as figures
inner join {{ ref('shelfcast', 'int_series') }} as series using (series_index)
where figures.topic = 'diagnostic'
group by all
