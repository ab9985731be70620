{% set has_price = 'price' in driver_columns(['plan']) %}
{% set measure = setting('measure') %}
{% set price = 'panel.price' if 'price' in driver_columns(['plan']) else 'null::double' %}

with moved as (
    select * from {{ ref('shelfcast', 'int_nodes') }}
    where node_index in (select node_index from {{ ref('shelfcast', 'int_scenario_effects') }})
),

sold as (
    select
        moved.node_index,
        {{ weighted_mean('sold.price_paid', 'sold.units_sold') }} as price_paid,
        {{ weighted_mean('coalesce(products.unit_price, sold.price_paid)', 'sold.units_sold') }} as unit_price,
        {{ weighted_mean('products.unit_cost', 'sold.units_sold') }} as unit_cost
    from moved
    inner join {{ ref('shelfcast', 'int_series_products') }} as sold using (series_index)
    left join {{ ref('shelfcast', 'stg_products') }} as products on sold.product_id = products.product_id
    where sold.is_stocked and coalesce(moved.product_id = sold.product_id, true)
    group by moved.node_index
),

planned as (
    select node_index, {{ weighted_mean('price', 'greatest(actual, 0)') if has_price else 'null::double' }} as price
    from {{ ref('shelfcast', 'int_panel') }}
    semi join moved using (node_index)
    group by node_index
),

compared as (
    select
        *,
        {{ ratio('sold.price_paid', 'planned.price') }} as paid,
        {{ ratio('sold.unit_price', 'planned.price') }} as listed
    from sold
    inner join planned using (node_index)
),

-- A planned price may be an index. `money_per_price` turns it into what customers have really paid.
prices as (
    select
        node_index,
        coalesce(unit_price, {{ usual_price() }}) as unit_price,
        unit_cost,
        -- A list price within a factor of two says that the plan is in money already.
        coalesce(paid, if(listed between 0.5 and 2, 1, listed), 1) as money_per_price
    from compared
),

scenarios as (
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
    inner join prices using (node_index)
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

by_plan as (
    select
        scenario_index,
        series_index,
        horizon,
        name,
        bool_or(not is_learned) as is_unlearned,
        printf('%s from %.9g to %.9g', name, round(avg(as_planned), 2), round(avg(as_tried), 2)) as plan_change
    from restated
    inner join {{ ref('shelfcast', 'int_nodes') }} using (node_index)
    group by scenario_index, series_index, horizon, name
),

named as (
    select
        scenario_index,
        series_index,
        horizon,
        bool_or(is_unlearned) as is_unlearned,
        string_agg(plan_change, ', ' order by name) as plan_changes
    from by_plan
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
        if(coalesce(changes.change, 0) = 0, coalesce(changes.revenue_change, 0), changes.revenue_change) as earned,
        if(changes.lacks_cost, null, earned - coalesce(changes.cost_change, 0)) as margin_change,
        named.plan_changes,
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
    {{ {'units': 'joined.earned', 'revenue': 'joined.change'}.get(measure, 'null') }}::double as revenue_change,
    {{ 'joined.margin_change' if measure == 'units' else 'null' }}::double as margin_change,
    joined.is_named,
    joined.is_outside_history,
    joined.plan_changes
from joined
inner join {{ series_labels() }} as labels using (series_index)
