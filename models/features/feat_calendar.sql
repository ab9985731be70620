{% set grain = setting('grain') %}
{% set events = built_rows(ref('shelfcast', 'int_calendar_events')) | map(attribute='column_name') | unique | sort %}

with periods as (
    select
        period_index,
        period_start,
        period_end - period_start + 1 as day_count,
        period_start + ((period_end - period_start) // 2)::integer as middle
    from {{ ref('shelfcast', 'int_periods') }}
),

events as (
    select
        period_index,
        {% for column in events %}
            count(distinct day) filter (column_name = '{{ column }}') as {{ column }},
        {% endfor %}
        count(distinct day) filter (source = 'holiday') as holidays
    from {{ ref('shelfcast', 'int_calendar_events') }}
    group by period_index
)

select
    period_index,
    {% if grain == 'day' %}
        isodow(middle) as calendar__day_of_week,
        sin(2 * pi() * isodow(middle) / 7) as calendar__week_sine,
        cos(2 * pi() * isodow(middle) / 7) as calendar__week_cosine,
    {% endif %}
    {% if grain == 'month' %}
        day_count as calendar__days_in_month,
        {% for weekday in ['friday', 'saturday', 'sunday'] %}
            -- Days from the first such weekday to the month's end, in whole weeks.
            (day_count - ({{ loop.index + 4 }} - isodow(period_start) + 7) % 7 + 6) // 7 as calendar__{{ weekday }}s,
        {% endfor %}
    {% else %}
        day(middle) as calendar__day_of_month,
        last_day(middle) - middle as calendar__days_to_month_end,
        (dayofyear(middle) + 6) // 7 as calendar__week_of_year,
    {% endif %}
    dayofyear(middle) as calendar__day_of_year,
    month(middle) as calendar__month,
    quarter(middle) as calendar__quarter,
    sin(2 * pi() * dayofyear(middle) / 365.25) as calendar__year_sine,
    cos(2 * pi() * dayofyear(middle) / 365.25) as calendar__year_cosine,
    {% for column in events %}
        coalesce({{ column }}, 0) / day_count as {{ column }},
    {% endfor %}
    coalesce(holidays, 0) as holidays__count,
    coalesce(lead(holidays) over in_time, 0) as holidays__count_next,
    coalesce(lag(holidays) over in_time, 0) as holidays__count_before
from periods
left join events using (period_index)
window in_time as (order by period_index)
