-- The typical series' uplift and price elasticity, in each category.
select series.category, effects.label, median(effects.uplift) as uplift, median(effects.elasticity) as elasticity
from {{ ref('shelfcast', 'fct_plan_effects') }} as effects
inner join {{ ref('shelfcast', 'dim_series') }} as series using (series_id)
group by all
order by all
