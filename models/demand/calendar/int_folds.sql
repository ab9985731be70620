{% set horizon = setting('horizon') %}
{% set step = setting('backtest_step') or horizon %}
{% set scored = setting('backtest_folds') %}
{% set year = periods_in('year') %}

-- Warm-up folds are never scored: they give the first scored fold its errors and weights.
with folds as (
    select 'final' as role, 0 as periods_back
    union all
    select 'scored' as role, {{ horizon }} + earlier * {{ step }} as periods_back
    from range({{ scored }}) as steps (earlier)
    union all
    select
        'warmup' as role,
        {{ horizon + (scored - 1) * step if scored else 0 }} + (earlier + 1) * {{ horizon }} as periods_back
    from range({{ setting('warmup_folds') }}) as steps (earlier)
)

select
    periods.period_index as origin_index,
    periods.period_start as origin,
    folds.role,
    case
        when folds.role = 'scored' then row_number() over (partition by folds.role order by periods.period_index)
    end::integer as fold,
    -- A learner that is trained on a sample is retrained once a quarter, if it has two years to go by.
    periods.period_index - periods.period_index % {{ periods_in('quarter') }} as quarter_index,
    if(quarter_index >= {{ 2 * year }}, quarter_index, periods.period_index)::integer as trained_index
from folds
inner join {{ ref('shelfcast', 'int_periods') }} as periods
    on periods.period_index + folds.periods_back
        = {{ last_period() }}
where folds.role = 'final' or periods.period_index + 1 >= {{ horizon }}
