with keys as (
    unpivot (select series_index, 'All' as total, {{ key_columns() }} from {{ ref('shelfcast', 'int_series') }})
    on columns(* exclude (series_index)) into name level value member
),

members as (
    select series_index, level, member from keys
    union all
    select series_index, level, member from {{ ref('shelfcast', 'int_series_levels') }}
),

sums as (
    select
        level,
        member,
        origin,
        period_start,
        horizon,
        sum(forecast) as forecast,
        sum(final_forecast) as final_forecast
    from {{ ref('shelfcast', 'int_final_forecasts') }}
    inner join members using (series_index)
    group by all
)

select sums.*, {{ quantile_columns('totals') }}
from sums
inner join {{ ref('shelfcast', 'int_folds') }} using (origin)
inner join {{ output_of('forecast', 'totals') }} as totals using (level, member, origin_index, horizon)
