-- An outlet is one store's channel, which is what sends a file or fails to.
with sold as (
    select sales.store_id, sales.region, sales.channel, sales.period_index, count(*) as line_count
    from {{ sales_in_periods() }} as sales
    group by all
),

spine as (
    select
        row_number() over (order by store_id, region, channel) - 1 as outlet_index,
        store_id,
        region,
        channel,
        unnest(range(min(period_index), {{ last_period() }} + 1))::integer as period_index
    from sold
    group by store_id, region, channel
),

-- The share of each store's range that the plans and signals have on sale. A null store is all of them.
ranges as (
    select
        subseries.store_id,
        periods.period_index,
        avg(least(
            {{ as_share('is_open') }}, {{ as_share('was_open') }}, {{ as_share('in_stock') }},
            coalesce(periods.period_end < products.discontinued_on, true)::integer
        )) as on_sale
    from {{ ref('shelfcast', 'int_subseries') }} as subseries
    inner join {{ ref('shelfcast', 'int_periods') }} as periods
        on periods.period_index between subseries.first_index and {{ last_period() }}
    left join {{ ref('shelfcast', 'int_subseries_drivers') }} using (subseries_index, period_index)
    left join {{ ref('shelfcast', 'stg_products') }} as products on subseries.product_id = products.product_id
    where {{
        any_row(ref('shelfcast', 'int_drivers'), "role = 'availability'")
        or any_row(ref('shelfcast', 'stg_products'), 'discontinued_on is not null')
    }}
    group by all
),

holidays as (
    select period_index, count(distinct day) as day_count
    from {{ ref('shelfcast', 'int_calendar_events') }}
    where source = 'holiday'
    group by period_index
)

select
    spine.*,
    coalesce(sold.line_count, 0) as line_count,
    coalesce(ranges.on_sale, 1)
    * coalesce(periods.period_end <= stores.closed_on, true)::integer
    * (1 - coalesce(holidays.day_count, 0) / (periods.period_end - periods.period_start + 1)) as open_share
from spine
inner join {{ ref('shelfcast', 'int_periods') }} as periods using (period_index)
left join sold using (store_id, region, channel, period_index)
left join holidays using (period_index)
left join {{ ref('shelfcast', 'stg_stores') }} as stores on spine.store_id = stores.store_id
left join ranges
    on spine.period_index = ranges.period_index and coalesce(spine.store_id = ranges.store_id, true)
