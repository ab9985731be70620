with errors as (
    select
        outside.*,
        sales.actual,
        scales.naive_error,
        scales.naive_square_error,
        scales.mean_actual as mean_forecast,
        {% for name in quantile_levels() %}
            null::double as {{ name }}{% if not loop.last %},{% endif %}
        {% endfor %}
    from {{ ref('shelfcast', 'int_outside_periods') }} as outside
    inner join {{ ref('shelfcast', 'int_series_sales') }} as sales using (series_index, period_index)
    left join {{ ref('shelfcast', 'int_naive_errors') }} as scales using (series_index, origin_index)
    where outside.is_whole and sales.actual is not null
),

ensemble as (
    select * from {{ ref('shelfcast', 'int_scored_errors') }}
    where forecaster = 'ensemble'
)

-- Where the ensemble covers the period too, it is compared at the nearest horizon.
select
    errors.*,
    ensemble.forecast as ensemble_forecast,
    ensemble.horizon as ensemble_horizon,
    ensemble.naive_error as ensemble_naive_error
from errors
left join ensemble using (series_index, period_index)
qualify
    row_number() over (
        partition by errors.forecaster, errors.series_index, errors.period_index
        order by abs(ensemble.horizon - errors.horizon), ensemble.origin_index
    ) = 1
