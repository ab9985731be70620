-- What there is to say of the fits, the overrides, the scenarios and the outside forecasts.
with scenario_rows as (
    select * from {{ ref('shelfcast', 'int_scenario_rows') }}
),

scenarios as (
    select distinct scenario_index, scenario from scenario_rows
)

select 'fit_fallbacks' as finding, forecaster || if(is_extension, ', past the horizon', '') as subject, count(*) as size
from {{ output_of('forecast', 'fits') }}
where status = 'fallback' and origin_index = {{ last_period() }}
group by subject

union all by name

select
    'rough_intervals' as finding,
    'about ' || round(max(evidence))::integer || ' independent errors' as subject,
    (select count(distinct series_index) from {{ ref('shelfcast', 'int_final_forecasts') }}) as size
from {{ output_of('forecast', 'calibration') }}
having bool_and(is_rough)

union all by name

select 'runs_withdrawn' as finding, 'run ' || run_id || ', with the origin ' || origin as subject
from {{ ref('shelfcast', 'int_premature_runs') }}

union all by name

select 'unused_overrides' as finding, {{ file_and_line() }} as subject
from {{ ref('shelfcast', 'stg_overrides') }} as overrides
where {{ override_fault() }} is not null

union all by name

select distinct 'unmatched_scenarios' as finding, {{ file_and_line() }} as subject
from scenario_rows anti join ({{ scenario_reach() }}) using (scope_rank)

union all by name

select distinct 'unusable_scenarios' as finding, {{ file_and_line() }} as subject
from scenario_rows
where
    is_new and (
        last_day <= {{ last_period('period_end') }} or first_day > {{ horizon_end('period_end') }}
        or name in ('price', 'base_price') and value <= 0
    )

union all by name

select 'scenarios_outside_history' as finding, *
from (
    select scenario || ': ' || name || ' has no effect to go by' as subject, 1 as size
    from (select distinct scenario_index, name from {{ ref('shelfcast', 'int_scenario_plans') }} where not is_learned)
    inner join scenarios using (scenario_index)
    union all
    select scenario, 1 as size from scenarios
    semi join (select * from {{ ref('shelfcast', 'int_scenario_effects') }} where is_far) using (scenario_index)
)

union all by name

select 'scenarios_not_tried' as finding, scenario as subject from scenarios
semi join (select * from {{ ref('shelfcast', 'int_scenario_plans') }} where is_learned) using (scenario_index)
anti join {{ ref('shelfcast', 'int_scenario_effects') }} using (scenario_index)

union all by name

select 'unused_outside_forecasts' as finding, forecaster as subject, count(distinct outside_id) as size
from {{ ref('shelfcast', 'int_outside_days') }}
where series_index is null or not is_in_time
group by subject

union all by name

select 'partial_outside_periods' as finding, forecaster as subject, count(*) as size
from {{ ref('shelfcast', 'int_outside_periods') }}
where not is_whole and period_index <= {{ last_period() }}
group by subject
