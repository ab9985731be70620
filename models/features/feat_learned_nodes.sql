-- Features are made only for these. A launch needs its plans, however little it has sold.
with slow_throughout as (
    select node_index as series_index
    from {{ ref('shelfcast', 'feat_activity') }}
    group by node_index
    having bool_and(is_slow_mover)
),

launched as (
    select series_index
    from {{ ref('shelfcast', 'int_launches') }}
    where
        start >= 0
        and start + {{ periods_in('half_year') }}
        >= (select min(origin_index) from {{ ref('shelfcast', 'int_folds') }})
),

unlearned as (
    select series_index from slow_throughout
    except
    select series_index from launched
)

select node_index, series_index
from {{ ref('shelfcast', 'int_nodes') }}
anti join unlearned using (series_index)
order by node_index
