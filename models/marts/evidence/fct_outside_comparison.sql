with shared as (
    select
        forecaster,
        count(distinct series_index) as series_count,
        count(*) as point_count,
        avg(horizon) as outside_horizon,
        avg(ensemble_horizon) as ensemble_horizon,
        {{ wape() }} as outside_wape,
        {{ wape('ensemble_forecast - actual') }} as ensemble_wape
    from {{ ref('shelfcast', 'int_outside_errors') }}
    where ensemble_forecast is not null
    group by forecaster
)

select
    shared.*,
    1 - {{ ratio('ensemble_wape', 'outside_wape') }} as gain,
    tests.adjusted_p_value,
    coalesce(tests.verdict, 'too few points to tell') as verdict,
    (
        select count(*) from {{ ref('shelfcast', 'int_outside_periods') }} as periods
        where periods.forecaster = shared.forecaster and not is_whole and period_index <= {{ last_period() }}
    ) as left_out_count
from shared
left join {{ ref('shelfcast', 'significance_tests') }} as tests
    on shared.forecaster = tests.other_forecaster and tests.test = 'diebold_mariano_outside'
