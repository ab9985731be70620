with projected as (
    select
        series_index,
        generate_subscripts(projected_opening_stock, 1)::integer as horizon,
        unnest(projected_opening_stock) as opening_stock,
        unnest(projected_arriving_units) as arriving_units,
        unnest(projected_demand_units) as demand_units,
        unnest(projected_expected_lost_units) as expected_lost_units,
        unnest(projected_closing_stock) as closing_stock,
        unnest(projected_stockout_risk) as stockout_risk
    from {{ ref('shelfcast', 'order_plan') }}
    anti join (select * from {{ ref('shelfcast', 'int_faults') }} where withholds_order) using (series_index)
)

select
    labels.* exclude (series_index),
    {{ add_periods(last_period('period_start'), 'projected.horizon') }} as period_start,
    projected.* exclude (series_index)
from projected
inner join {{ ref('shelfcast', 'int_series_labels') }} as labels using (series_index)
