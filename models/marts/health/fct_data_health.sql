{% set hold_on = setting('hold_on') if setting('hold_on') is sequence and setting('hold_on') is not string else none %}

with checks as (
    {% for stage in ['fault', 'input', 'sales', 'plan', 'forecast', 'order', 'scenario'] %}
        select * from {{ ref('shelfcast', 'int_' ~ stage ~ '_findings') }}
        {{ "union all by name" if not loop.last }}
    {% endfor %}
),

findings as (
    select * from checks

    union all by name

    {% call finding(
        'unknown_hold_on', 'warning',
        counted='names in hold_on are no finding, and so hold nothing',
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

select finding, if(holds_publication, 'error', severity) as severity, count, counted, examples, fix, holds_publication
from judged
