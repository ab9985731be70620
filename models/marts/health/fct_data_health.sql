{% set hold_on = setting('hold_on') %}

with checks as (
    select * from {{ ref('shelfcast', 'int_fault_findings') }}
    union all by name
    select * from {{ ref('shelfcast', 'int_input_findings') }}
    union all by name
    select * from {{ ref('shelfcast', 'int_level_findings') }}
    union all by name
    select * from {{ ref('shelfcast', 'int_sales_findings') }}
    union all by name
    select * from {{ ref('shelfcast', 'int_plan_findings') }}
    union all by name
    select * from {{ ref('shelfcast', 'int_forecast_findings') }}
    union all by name
    select * from {{ ref('shelfcast', 'int_order_findings') }}
    union all by name
    select * from {{ ref('shelfcast', 'int_supply_findings') }}
    union all by name
    select * from {{ ref('shelfcast', 'int_scenario_findings') }}
),

unknown_names as (
    select
        format(
            'Setting hold_on has {}, which is no finding. Spell it as fct_data_health does, or remove it.', name
        ) as message
    from unnest({{ text_list(hold_on or []) }}) as given (name)
    where lower(trim(name)) not in (
        select finding from checks
        union all
        select finding from {{ ref('shelfcast', 'finding_kinds') }}
    )
),

findings as (
    select * from checks
    {{ stop_on('unknown_names', 'finding') }}
),

judged as (
    select
        *,
        {{ 'coalesce(is_grave, false)' if hold_on is none else is_listed('finding', hold_on) }}
        and not coalesce(is_accepted, (finding, examples) in (select finding, subject from {{ acceptances() }}))
        -- With nothing to stand in its place, a set is better published.
        and exists (select 1 from {{ ref('shelfcast', 'int_previous_runs') }}) as holds_publication
    from findings
    where count is not null or finding is null
)

select
    finding,
    if(holds_publication, 'error', severity) as severity,
    count,
    {{ worded("regexp_replace(says, '^# ', '')", 'count') }} as counted,
    examples,
    {{ worded('fix', 'count') }} as fix,
    holds_publication,
    finding in (select finding from {{ ref('shelfcast', 'int_fault_findings') }}) as is_fault,
    {{ worded('says', 'count') }} || '.' as message,
    {{ worded('advice', 'count') }} as advice
from judged
