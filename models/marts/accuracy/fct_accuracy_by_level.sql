with scored as (
    select *, forecast - error as comparable_actual
    from {{ output_of('forecast', 'totals') }}
    inner join {{ ref('shelfcast', 'int_folds') }} using (origin_index)
    where role = 'scored' and actual is not null
)

select
    level,
    count(distinct member) as member_count,
    count(*) as point_count,
    {{ ratio('sum(error)', 'sum(actual)') }} as bias,
    avg(abs(error)) as mae,
    sqrt(avg(error ^ 2)) as rmse,
    {{ wape('error') }} as wape,
    avg(abs(error) / naive_error) as mase,
    avg((comparable_actual between p10 and p90)::integer) as coverage_80,
    avg((comparable_actual between p05 and p95)::integer) as coverage_90
from scored
group by level
