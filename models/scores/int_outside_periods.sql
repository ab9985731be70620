-- Each day takes the last forecast made before it. Finer rows are added up.
with outside as (
    select * from {{ ref('shelfcast', 'int_outside_days') }}
    where series_index is not null
),

counting as (
    select *
    from outside
    qualify
        (is_in_time, made_on) = max((is_in_time, made_on)) over (partition by forecaster, {{ key_columns() }}, day)
        and outside_id = max(outside_id) over (partition by forecaster, {{ key_columns() }}, day, date, made_on)
),

-- A forecaster that has listed a fortnight with no Sunday takes Sundays to be shut.
usual_weeks as (
    select
        forecaster,
        series_index,
        if(max(day) - min(day) >= 13, list_sort(list(distinct isodow(day))), range(1, 8)) as weekdays
    from outside
    group by all
),

needed as (
    select usual.weekdays, days.period_index, count(*) as day_count
    from (select distinct weekdays from usual_weeks) as usual
    inner join {{ ref('shelfcast', 'int_days') }} as days on list_contains(usual.weekdays, isodow(days.day))
    group by all
),

by_period as (
    select
        forecaster,
        series_index,
        period_index,
        periods.period_start,
        round(sum(counting.forecast), 9) as forecast,
        max(counting.made_on) as made_on,
        bool_and(counting.is_in_time) and count(distinct day) >= any_value(needed.day_count) as is_whole,
        -- A forecast made on the eve of its period is one period ahead.
        1 + (avg(day - counting.made_on) - avg(day - periods.period_start + 1))
        / any_value(periods.period_end - periods.period_start + 1) as horizon
    from counting
    inner join {{ ref('shelfcast', 'int_days') }} as days using (day)
    inner join {{ ref('shelfcast', 'int_periods') }} as periods using (period_index)
    inner join usual_weeks using (forecaster, series_index)
    inner join needed using (weekdays, period_index)
    group by forecaster, series_index, period_index, periods.period_start
)

select
    by_period.*,
    -- What had been sold by then scales its errors.
    if(known.period_index >= by_period.period_index, by_period.period_index - 1, known.period_index) as origin_index
from by_period
asof left join {{ ref('shelfcast', 'int_periods') }} as known on by_period.made_on >= known.period_end
