with projected as (
    select
        series_index,
        generate_subscripts(projected_opening_stock, 1)::integer as horizon,
        unnest(projected_opening_stock) as opening_stock,
        unnest(projected_arriving_units) as arriving_units,
        unnest(projected_demand_units) as demand_units,
        unnest(projected_expected_lost_units) as expected_lost_units,
        unnest(projected_closing_stock) as closing_stock,
        unnest(projected_stockout_risk) as stockout_risk,
        unnest(projected_expected_expired_units) as expected_expired_units
    from {{ ref('shelfcast', 'order_plan') }}
)

select
    labels.* exclude (series_index),
    {{ add_periods(last_period('period_start'), 'projected.horizon') }} as period_start,
    projected.* exclude (series_index)
from projected
inner join {{ ref('shelfcast', 'int_series_labels') }} as labels using (series_index)
