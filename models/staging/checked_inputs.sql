-- Nothing is staged until this is built, and so until every input has been read.
select
    input,
    count(*) filter (outcome in ('read', 'rejected')) as row_count,
    count(*) filter (outcome = 'rejected') as rejected_count
from {{ ref('shelfcast', 'stg_input_rows') }}
group by input
