{{ config(materialized='replaced_view') }}

with findings as (
    select * from {{ gathered_findings() }}
    where series_index is not null

    union all by name

    select
        series_index,
        finding,
        severity,
        reason,
        coalesce(first_index, {{ last_period() }}) as first_index,
        {{ last_period() }} as last_index,
        coalesce({{ last_period() }} - first_index, 0) + 1 as period_count
    from {{ output_of('orders', 'faults') }}
)

select
    labels.series_id,
    {{ key_columns('labels') }},
    finding,
    coalesce(findings.severity, kinds.severity) as severity,
    first_periods.period_start as first_period,
    last_periods.period_start as last_period,
    findings.period_count::integer as period_count,
    findings.reason,
    {{ worded('kinds.fix', 1) }} as fix,
    {{ worded('kinds.advice', 1) }} as advice
from findings
left join {{ ref('shelfcast', 'finding_kinds') }} as kinds using (finding)
inner join {{ ref('shelfcast', 'int_stock_points') }} as labels using (series_index)
inner join {{ ref('shelfcast', 'int_periods') }} as first_periods on findings.first_index = first_periods.period_index
inner join {{ ref('shelfcast', 'int_periods') }} as last_periods on findings.last_index = last_periods.period_index
