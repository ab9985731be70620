{% set measure = setting('measure') %}
{% set price = 'panel.price' if 'price' in driver_columns(['plan']) else 'null::double' %}

with scenarios as (
    select distinct scenario_index, scenario from {{ ref('shelfcast', 'int_scenario_rows') }}
),

restated as (
    select *, period_index - {{ last_period() }} as horizon from {{ ref('shelfcast', 'int_scenario_plans') }}
),

priced as (
    select
        effects.*,
        prices.unit_cost,
        coalesce({{ price }} * prices.money_per_price, prices.unit_price) as plan_price,
        plan_price + coalesce(restated.change * prices.money_per_price, 0) as scenario_price,
        under_scenario - under_plan as change,
        under_scenario * scenario_price - under_plan * plan_price as revenue_change
    from {{ ref('shelfcast', 'int_scenario_effects') }} as effects
    inner join {{ ref('shelfcast', 'int_node_prices') }} as prices using (node_index)
    inner join {{ ref('shelfcast', 'int_panel') }} as panel
        on effects.node_index = panel.node_index and effects.horizon + {{ last_period() }} = panel.period_index
    left join restated
        on
            effects.scenario_index = restated.scenario_index and effects.node_index = restated.node_index
            and effects.horizon = restated.horizon and restated.column_name = 'price' and restated.is_learned
),

changes as (
    select
        scenario_index,
        series_index,
        horizon,
        sum(change) as change,
        sum(revenue_change) as revenue_change,
        bool_or(unit_cost is null and change != 0) as lacks_cost,
        coalesce(sum(change * unit_cost), 0) as cost_change,
        bool_or(is_far) as is_far
    from priced
    group by all
),

named as (
    select scenario_index, series_index, horizon, bool_or(not is_learned) as is_unlearned
    from restated
    inner join {{ ref('shelfcast', 'int_nodes') }} using (node_index)
    group by all
),

joined as (
    select
        scenarios.scenario,
        series_index,
        final.period_start,
        horizon,
        final.forecast as plan_forecast,
        greatest(coalesce(changes.change, 0), -final.forecast) as change,
        coalesce(changes.revenue_change, 0) as revenue_change,
        if(changes.lacks_cost, null, coalesce(changes.revenue_change - changes.cost_change, 0)) as margin_change,
        named.is_unlearned is not null as is_named,
        -- With no member that tried it, its effect is as unknown as that of a plan never seen.
        coalesce(named.is_unlearned or changes.is_far or is_named and changes.change is null, false)
            as is_outside_history
    from scenarios
    cross join {{ ref('shelfcast', 'int_final_forecasts') }} as final
    left join changes using (scenario_index, series_index, horizon)
    left join named using (scenario_index, series_index, horizon)
)

select
    labels.* exclude (series_index),
    joined.scenario,
    joined.period_start,
    joined.horizon::integer as horizon,
    joined.plan_forecast + joined.change as forecast,
    joined.plan_forecast,
    {{ 'joined.change' if measure == 'units' else 'null' }}::double as units_change,
    {{ {'units': 'joined.revenue_change', 'revenue': 'joined.change'}.get(measure, 'null') }}::double as revenue_change,
    {{ 'joined.margin_change' if measure == 'units' else 'null' }}::double as margin_change,
    joined.is_named,
    joined.is_outside_history
from joined
inner join {{ ref('shelfcast', 'int_series_labels') }} as labels using (series_index)
