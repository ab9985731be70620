-- Each day, with its share of its period by the chain's usual week. With no daily sales, days are alike.
with days as (
    select
        period_index,
        period_start,
        unnest(generate_series(period_start, period_end, interval 1 day))::date as day
    from {{ ref('shelfcast', 'int_periods') }}
),

sold as (
    select isodow(date) as weekday, sum(coalesce(abs(units), line_count)) as volume
    from {{ ref('shelfcast', 'stg_sales_days') }}
    semi join (select channel from {{ ref('shelfcast', 'int_sales_grains') }} where sales_grain = 'day') using (channel)
    -- An unfinished period would count its first weekdays once more than its last.
    where excluded_by is null and date between (select min(day) from days) and {{ last_period('period_end') }}
    group by weekday
),

weighted as (
    -- A weekday that has never sold keeps a sliver, in case it is the one that is overridden.
    select days.*, coalesce(sold.volume, 0) + 1e-6 as weight
    from days
    left join sold on isodow(days.day) = sold.weekday
)

select * exclude (weight), weight / sum(weight) over (partition by period_start) as share
from weighted
order by day
