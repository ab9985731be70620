{% set lag = periods_in('cycle') %}

-- The naive forecast's error up to each origin, which scales MASE and RMSSE.
with origins as (
    select origin_index from {{ ref('shelfcast', 'int_folds') }}
    union
    select origin_index from {{ ref('shelfcast', 'int_outside_periods') }}
    where is_whole
),

-- Most periods of most series sell nothing. They are counted below, and never read.
marked as (
    select *, actual is null as is_unknown
    from {{ ref('shelfcast', 'int_series_sales') }}
    where actual is distinct from 0
),

moves as (
    select series_index, period_index, actual, is_unknown, actual as move from marked
    union all
    select
        series_index,
        period_index + {{ lag }} as period_index,
        null as actual,
        false as is_unknown,
        -marked.actual as move
    from marked
),

steps as (
    select
        series_index,
        period_index,
        sum(actual) as actual,
        bool_or(is_unknown) as is_unknown,
        if(count(move) = count(*), sum(move), null) as step
    from moves
    group by all
),

next_origins as (
    select periods.period_index, min(origins.origin_index) as origin_index
    from {{ ref('shelfcast', 'int_periods') }} as periods
    inner join origins on periods.period_index <= origins.origin_index
    group by periods.period_index
),

-- From one origin to the next.
stretches as (
    select
        series_index,
        origin_index,
        sum(actual) as actuals,
        count(*) filter (is_unknown) as unknown_periods,
        sum(abs(step)) filter (period_index >= first_index + {{ lag }}) as errors,
        sum(step ^ 2) filter (period_index >= first_index + {{ lag }}) as square_errors,
        count(*) filter (period_index >= first_index + {{ lag }} and step is null) as unknown_steps
    from steps
    inner join next_origins using (period_index)
    inner join {{ ref('shelfcast', 'int_series') }} using (series_index)
    group by all
),

so_far as (
    select
        series_index,
        origin_index,
        origin_index - first_index + 1 as period_count,
        {% for total in ['actuals', 'unknown_periods', 'errors', 'square_errors', 'unknown_steps'] %}
            sum(coalesce({{ total }}, 0)) over in_time as {{ total }}{% if not loop.last %},{% endif %}
        {% endfor %}
    from {{ ref('shelfcast', 'int_series') }}
    cross join origins
    left join stretches using (series_index, origin_index)
    where origin_index >= first_index
    window in_time as (partition by series_index order by origin_index rows unbounded preceding)
)

select
    series_index,
    origin_index,
    {{ ratio('errors', 'greatest(period_count - ' ~ lag ~ ' - unknown_steps, 0)') }} as naive_error,
    {{ ratio('square_errors', 'greatest(period_count - ' ~ lag ~ ' - unknown_steps, 0)') }} as naive_square_error,
    {{ ratio('actuals', 'period_count - unknown_periods') }} as mean_actual
from so_far
