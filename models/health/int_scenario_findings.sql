with scenario_rows as (
    select * from {{ ref('shelfcast', 'int_scenario_rows') }}
),

scenarios as (
    select distinct scenario_index, scenario from scenario_rows
)

{% call finding(
    'unmatched_scenarios', 'warning',
    says='# scenario [row applies|rows apply] to no series, and [was|were] not used',
    fix='Spell the keys as the sales do, and use only those that the series or the plans have.'
) %}
    select distinct {{ file_and_line() }} as subject, 1 as size
    from scenario_rows anti join {{ ref('shelfcast', 'int_scenario_reach') }} using (scope_rank)
{% endcall %}
union all
{% call finding(
    'unusable_scenarios', 'warning',
    says='# scenario [row lies outside the horizon or has|rows lie outside the horizon or have] a price of '
    ~ 'zero, and [was|were] not used',
    fix='Correct [it|them], or raise horizon.'
) %}
    select distinct {{ file_and_line() }} as subject, 1 as size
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
    says='# [scenario asks|scenarios ask] for what the past has not shown, so [its|their] effect was held '
    ~ 'back or is unknown',
    fix='See is_outside_history in fct_scenario_forecasts. A plan needs a past in which it varied.',
    advice='Take the answer as a rough guess.'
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
    says="# [scenario|scenarios] could not be tried by any forecaster, and [shows|show] the plan's numbers",
    fix='Add linear, xgboost, random_forest or mlp to forecasters.'
) %}
    select scenario as subject, 1 as size from scenarios
    semi join (select * from {{ ref('shelfcast', 'int_scenario_plans') }} where is_learned) using (scenario_index)
    anti join {{ ref('shelfcast', 'int_scenario_effects') }} using (scenario_index)
{% endcall %}
