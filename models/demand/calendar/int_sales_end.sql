{# A day of the unfinished period has been exported if it has this share of the lines that its weekday usually has. #}
{% set least_share = 0.2 %}
{# Eight of each weekday show what is usual for it now. #}
{% set usual_days = 56 %}

with days as (
    select date, sum(line_count) as line_count, date > {{ last_period('period_end') }} as is_unfinished
    from {{ ref('shelfcast', 'stg_sales_days') }}
    where excluded_by is null and date > {{ last_period('period_end') }} - {{ usual_days }}
    group by date
),

usual as (
    select isodow(date) as weekday, median(line_count) as line_count
    from days
    where not is_unfinished
    group by weekday
),

-- One early line must not pass for days of sales, which the orders would then leave out.
exported as (
    select days.date
    from days
    left join usual on isodow(days.date) = usual.weekday
    where days.line_count >= {{ least_share }} * coalesce(usual.line_count, (select median(line_count) from usual), 0)
),

weekdays as (
    select isodow(day) as weekday, round(avg(share), 9) + 1e-9 as share
    from {{ ref('shelfcast', 'int_days') }}
    group by weekday
)

select
    greatest((select max(date) from exported), {{ last_period('period_end') }}) as last_day,
    (
        select list(coalesce(share, 1) order by weekday)
        from range(1, 8) as every (weekday)
        left join weekdays using (weekday)
    ) as weekday_sales
