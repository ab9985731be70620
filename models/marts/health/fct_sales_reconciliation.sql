select
    if(excluded_by is null, 'kept', 'excluded') as outcome,
    excluded_by,
    sum(line_count)::bigint as row_count,
    sum(units)::double as units
from {{ ref('shelfcast', 'stg_sales_days') }}
group by all

union all

select
    if(outcome = 'skipped', 'excluded', 'rejected') as outcome,
    if(outcome = 'skipped', coalesce(fault, if(problem = 'row_filter', problem, 'summary_row')), null) as excluded_by,
    count(*) as row_count,
    sum(try_cast(units as decimal(18, 4)))::double as units
from {{ ref('shelfcast', 'stg_sales_rows') }} as sales
where outcome in ('skipped', 'rejected')
group by all
