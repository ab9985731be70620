{{ config(materialized='view') }}

select forecaster, origin_index, folds.role, periods_apart::integer as periods_apart, correlation::double as correlation
from {{ ref('shelfcast', 'ensemble') }}
inner join {{ ref('shelfcast', 'int_folds') }} as folds using (origin_index)
where kind = 'persistence'
