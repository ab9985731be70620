{{ config(materialized='replaced_view') }}

{% set hold_on = setting('hold_on') %}

with offenders as (
    select
        findings.*,
        if(
            series_index is null,
            subject::varchar,
            {{ keys_label('points') }} || coalesce(' (' || subject || ')', '')
        ) as example
    from {{ gathered_findings() }} as findings
    left join {{ ref('shelfcast', 'int_stock_points') }} as points using (series_index)
),

counted as (
    select
        finding,
        sum(coalesce(size, 1))::bigint as count,
        -- The newest first, as those bear most on the forecast.
        array_to_string(arg_min(example, (-coalesce(last_index, 0), example), 5), '; ') as examples,
        count(series_index) > 0 as is_by_series
    from offenders
    group by finding
    having count > 0
),

findings as (
    select
        counted.* exclude (is_by_series),
        kinds.severity,
        kinds.says,
        kinds.fix || if(is_by_series, ' fct_series_findings has [it|each one].', '') as fix,
        kinds.advice,
        false as is_fault,
        false as holds_by_default,
        (finding, examples) in (select finding, subject from {{ acceptances() }}) as is_accepted
    from counted
    left join {{ ref('shelfcast', 'finding_kinds') }} as kinds using (finding)

    union all by name

    select
        faults.* exclude (withholds_order),
        kinds.says || if(withholds_order, ', so [its order is|their orders are] withheld', '') as says,
        if(is_accepted, 'Nothing: it has been accepted.', kinds.fix) as fix,
        if(is_accepted, null, kinds.advice) as advice,
        true as is_fault
    from {{ output_of('orders', 'fault_summaries') }} as faults
    left join {{ ref('shelfcast', 'finding_kinds') }} as kinds using (finding)
),

-- Building again in the same period must not hide what was new in it.
last_run as (
    select arg_max(findings, started_at)::json as findings
    from {{ source('shelfcast_history', 'runs') }}
    where status = 'green' and is_demo = {{ is_demo() }} and origin < {{ last_period('period_start') }}
),

judged as (
    select
        *,
        {{ 'holds_by_default' if hold_on is none else is_listed('finding', hold_on) }} and not is_accepted
        -- With nothing to stand in its place, a release is better published.
        and (select count(newest_origin) > 0 from {{ ref('shelfcast', 'int_last_published') }}) as holds_publication
    from findings
)

select
    finding,
    if(holds_publication, 'error', severity) as severity,
    count,
    {{ worded("regexp_replace(says, '^# ', '')", 'count') }} as counted,
    examples,
    {{ worded('fix', 'count') }} as fix,
    holds_publication,
    is_fault,
    {{ worded('says', 'count') }} || '.' as message,
    {{ worded('advice', 'count') }} as advice,
    -- One that has doubled is news again.
    coalesce(count > 2 * (select (last_run.findings ->> finding)::bigint from last_run), true)
    or finding = 'no_new_period' as is_new,
    withheld_units,
    withheld_value
from judged
