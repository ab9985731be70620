-- What there is to say of the files and the lookups. seeds/finding_kinds.csv words each finding.
select distinct 'rejected_rows' as finding, {{ file_and_line() }} as subject
from {{ ref('shelfcast', 'stg_input_rows') }} where outcome = 'rejected' and fault is null

union all by name

select distinct 'summary_rows' as finding, {{ file_and_line() }} as subject
from {{ ref('shelfcast', 'stg_input_rows') }}
where outcome = 'skipped' and fault is null and reason is distinct from 'row_filter'

union all by name

select 'filtered_rows' as finding, file as subject, count(distinct line) as size
from {{ ref('shelfcast', 'stg_input_rows') }} where outcome = 'skipped' and reason = 'row_filter'
group by file

union all by name

select 'unused_input' as finding, file || ': ' || reason as subject
from {{ ref('shelfcast', 'stg_input_rows') }} where outcome = 'notice'

union all by name

-- The readers name their own doubts.
select content as finding, concat_ws(': ', file, nullif(reason, '')) as subject
from {{ ref('shelfcast', 'stg_input_rows') }} where outcome = 'warning'

union all by name

select 'duplicate_lookup_keys' as finding, *
from (
    select 'store ' || store_id as subject, 1 as size from {{ ref('shelfcast', 'stg_stores') }} where times_listed > 1
    union all
    select 'product ' || product_id as subject, 1 as size
    from {{ ref('shelfcast', 'stg_products') }} where times_listed > 1
    union all
    select 'supplier ' || supplier as subject, 1 as size
    from {{ readable_rows('suppliers') }} group by supplier having count(*) > 1
)

union all by name

select 'unmatched_products' as finding, *
from ({{ sales_missing_from(ref('shelfcast', 'stg_products'), 'product_id') }})

union all by name

select 'unmatched_stores' as finding, * from ({{ sales_missing_from(ref('shelfcast', 'stg_stores'), 'store_id') }})

union all by name

select 'series_key_not_supplied' as finding, subject
from (unpivot {{ ref('shelfcast', 'stg_supplied_keys') }} on columns(*) into name subject value is_supplied)
where not is_supplied and {{ is_listed('subject', setting('series_keys')) }}

union all by name

select 'duplicate_lines' as finding, date as subject, line_count as size
from {{ ref('shelfcast', 'stg_sales_days') }} where excluded_by = 'duplicate'

union all by name

select 'unusable_successors' as finding, *
from (
    select * from ({{ unusable_successors('products', 'product_id') }})
    union all
    select * from ({{ unusable_successors('stores', 'store_id') }})
)

union all by name

select 'backward_events' as finding, name as subject
from {{ ref('shelfcast', 'stg_events') }} where end_date < start_date

union all by name

select 'unmatched_event_levels' as finding, name || ' ' || levels as subject
from {{ with_named_levels(superseded('events')) }}
where product_id_in = [] or store_id_in = []
group by all
