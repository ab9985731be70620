-- Each scenario's net change by category, with what the neighbours on the shelf lose or gain.
select
    scenarios.scenario,
    series.shelf_category,
    sum(scenarios.units_change) as units_change,
    sum(scenarios.revenue_change) as revenue_change,
    sum(scenarios.margin_change) as margin_change,
    bool_or(scenarios.is_outside_history) as is_outside_history
from {{ ref('shelfcast', 'fct_scenario_forecasts') }} as scenarios
inner join {{ ref('shelfcast', 'dim_series') }} as series using (series_id)
group by scenarios.scenario, series.shelf_category
having bool_or(scenarios.is_named)
order by scenarios.scenario, series.shelf_category
