-- Only members that tried the scenario have a say, so the others cannot water its effect down.
with tried as (
    select
        members.scenario_index,
        members.node_index,
        nodes.series_index,
        members.horizon,
        members.under_plan,
        members.under_scenario,
        members.is_far,
        whole.mean as series_forecast,
        greatest(weights.forecast_weight, 1e-9) as weight
    from {{ output_of('forecast', 'what_ifs') }} as members
    inner join {{ ref('shelfcast', 'int_nodes') }} as nodes on members.node_index = nodes.node_index
    inner join {{ output_of('forecast', 'members') }} as whole
        on
            members.forecaster = whole.forecaster and nodes.series_index = whole.series_index
            and members.horizon = whole.horizon and whole.origin_index = {{ last_period() }}
    inner join {{ output_of('forecast', 'own_weights') }} as weights
        on members.forecaster = weights.forecaster and nodes.series_index = weights.series_index
    where members.under_scenario is not null
),

of_members as (
    select
        scenario_index,
        node_index,
        series_index,
        horizon,
        -- What brings these members' forecast to the whole ensemble's.
        coalesce({{ ratio('any_value(final.forecast)', 'weighted_avg(series_forecast, weight)') }}, 1) as scale,
        scale * weighted_avg(under_plan, weight) as under_plan,
        scale * weighted_avg(under_scenario, weight) as under_scenario,
        bool_or(is_far) as is_far
    from tried
    inner join {{ ref('shelfcast', 'int_final_forecasts') }} as final using (series_index, horizon)
    where series_index not in (select series_index from {{ ref('shelfcast', 'int_launches') }} where is_planned)
    group by scenario_index, node_index, series_index, horizon
)

select * exclude (scale) from of_members

union all by name

select scenario_index, node_index, nodes.series_index, horizon, under_plan, under_scenario, is_far
from {{ output_of('forecast', 'launch_what_ifs') }}
inner join {{ ref('shelfcast', 'int_nodes') }} as nodes using (node_index)
