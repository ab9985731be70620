{# Any other value is a host project's own var, which the settings check has warned of. #}
{% set hold_on = setting('hold_on') if is_list(setting('hold_on')) else none %}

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

findings as (
    select * from checks

    union all by name

    {% call finding(
        'unknown_hold_on', 'warning',
        says='# [name in hold_on is no finding, and so holds|names in hold_on are no finding, and so hold] nothing',
        fix='Spell each as fct_data_health does.'
    ) %}
        select subject, 1 as size
        from (select unnest({{ text_literal(tojson(hold_on or [])) }}::json::varchar[]) as subject)
        where lower(trim(subject)) not in (
            select finding from checks
            union all
            select finding from {{ ref('shelfcast', 'finding_kinds') }}
        )
    {% endcall %}
),

judged as (
    select
        *,
        {{ 'coalesce(is_grave, false)' if hold_on is none else is_listed('finding', hold_on) }}
        and not coalesce(is_accepted, (finding, examples) in (select finding, subject from {{ acceptances() }}))
        -- With nothing to stand in its place, a set is better published.
        and exists (select 1 from {{ ref('shelfcast', 'int_previous_runs') }}) as holds_publication
    from findings
    where count is not null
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
