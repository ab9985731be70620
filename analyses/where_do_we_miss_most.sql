-- The series that add the most units of error.
select series.store_id, series.category, series.product_id, series.demand_class, scores.mae, scores.wape, scores.bias
from {{ ref('shelfcast', 'fct_accuracy') }} as scores
inner join {{ ref('shelfcast', 'dim_series') }} as series using (series_id)
where scores.forecaster = 'ensemble'
order by scores.mae desc
limit 10
