-- Each day's share of its period, by the chain's usual week. With no daily sales, days are alike.
with sold as (
    select isodow(date) as weekday, sum(coalesce(abs(units), line_count)) as volume
    from {{ ref('shelfcast', 'stg_sales_days') }}
    semi join (select channel from {{ ref('shelfcast', 'int_sales_grains') }} where sales_grain = 'day') using (channel)
    -- An unfinished period would count its first weekdays once more than its last.
    where
        excluded_by is null
        and date between (select min(day) from {{ ref('shelfcast', 'int_days') }}) and {{ last_period('period_end') }}
    group by weekday
),

weighted as (
    -- A weekday that has never sold keeps a sliver, in case it is the one that is overridden.
    select days.day, days.period_start, coalesce(sold.volume, 0) + 1e-6 as weight
    from {{ ref('shelfcast', 'int_days') }} as days
    left join sold on isodow(days.day) = sold.weekday
)

select day, weight / sum(weight) over (partition by period_start) as share
from weighted
