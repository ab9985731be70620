{# As many as backtesting/_tuning.py asks for. #}
{% set tuning_folds = 2 %}

with folds as (
    select * from {{ ref('shelfcast', 'int_folds') }}
),

origins as (
    select origin_index from folds
    union
    select trained_index from folds
    union
    select (select min(origin_index) from folds where role != 'warmup') - back * {{ setting('horizon') }}
    from range(1, {{ tuning_folds + 1 }}) as steps (back)
)

select origin_index::integer as origin_index
from origins
where origin_index >= 0
