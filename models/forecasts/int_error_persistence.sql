-- The mean over the partitions, rounded so that the order of adding them does not matter.
select
    forecaster,
    origin_index,
    folds.role,
    periods_apart::integer as periods_apart,
    round(avg(correlation), 6) as correlation
from {{ ref('shelfcast', 'ensemble') }}
inner join {{ ref('shelfcast', 'int_folds') }} as folds using (origin_index)
where kind = 'persistence'
group by all
