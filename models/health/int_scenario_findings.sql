with scenario_rows as (
    select * from {{ ref('shelfcast', 'int_scenario_rows') }}
),

scenarios as (
    select distinct scenario_index, scenario from scenario_rows
)

{% call finding(
    'unmatched_scenarios', 'warning',
    counted='scenario rows apply to no series, and were not used',
    fix='Spell the keys as the sales do, and use only those that the series or the plans have.'
) %}
    select distinct file || ', line ' || line as subject, 1 as size
    from scenario_rows anti join {{ ref('shelfcast', 'int_scenario_reach') }} using (scope_rank)
{% endcall %}
union all
{% call finding(
    'unusable_scenarios', 'warning',
    counted='scenario rows lie outside the horizon or have a price of zero, and were not used',
    fix='Correct them, or raise horizon.'
) %}
    select distinct file || ', line ' || line as subject, 1 as size
    from scenario_rows
    where
        is_new and (
            last_day <= {{ last_period('period_end') }} or first_day > {{ horizon_end('period_end') }}
            or name in ('price', 'base_price') and value <= 0
        )
{% endcall %}
union all
{% call finding(
    'scenarios_outside_history', 'warning',
    counted='scenarios ask for what the past has not shown, so their effect was held back or is unknown',
    fix='See is_outside_history in fct_scenario_forecasts. A plan needs a past in which it varied.'
) %}
    select scenario || ': ' || name || ' has no effect to go by' as subject, 1 as size
    from (select distinct scenario_index, name from {{ ref('shelfcast', 'int_scenario_plans') }} where not is_learned)
    inner join scenarios using (scenario_index)
    union all
    select scenario, 1 from scenarios
    semi join (select * from {{ ref('shelfcast', 'int_scenario_effects') }} where is_far) using (scenario_index)
{% endcall %}
union all
{% call finding(
    'scenarios_not_tried', 'warning',
    counted='scenarios could not be tried by any forecaster, and show the plan\'s numbers',
    fix='Add linear, xgboost, random_forest or mlp to forecasters.'
) %}
    select scenario as subject, 1 as size from scenarios
    semi join (select * from {{ ref('shelfcast', 'int_scenario_plans') }} where is_learned) using (scenario_index)
    anti join {{ ref('shelfcast', 'int_scenario_effects') }} using (scenario_index)
{% endcall %}
