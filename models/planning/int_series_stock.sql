{% set stock_rows, terms = ref('shelfcast', 'int_stock_rows'), ref('shelfcast', 'int_series_terms') %}
{% set deliveries = ref('shelfcast', 'int_deliveries') %}

with counts as (
    select * from {{ ref('shelfcast', 'int_stock_counts') }}
),

-- A count is of the end of its day. A weekly or monthly total is spread evenly over its days.
sales as (
    select
        if(series.is_warehouse_sales, series.source_index, series.series_index) as series_index,
        {{ key_columns('sales') }},
        sales.units::double as units,
        {{ first_day_covered('sales.date', 'sales_grain') }} as covers_from,
        {{ last_day_covered('sales.date', 'sales_grain') }} as covers_until
    from {{ ref('shelfcast', 'stg_sales') }} as sales
    inner join (select * from {{ ref('shelfcast', 'int_stock_points') }} where not is_warehouse) as series
        using ({{ series_keys() | join(', ') }})
    inner join {{ ref('shelfcast', 'int_sales_grains') }} as grains on sales.channel = grains.channel
    where
        {{ any_row(stock_rows, 'counted_on < ' ~ sales_end()) }}
        and covers_until >= (select min(counted_on) from {{ stock_rows }})
),

sold_since as (
    select
        series_index,
        sum((units * least(share_since, 1))::decimal(18, 4))::double as units
    from (
        select *, (covers_until - {{ count_date_for('sales') }}) / (covers_until - covers_from + 1) as share_since
        from sales
    )
    where share_since > 0
    group by series_index
),

transits as (
    select series_index, source_index, round(stated_lead_time_days)::integer as transit_days
    from {{ terms }}
    where source_index is not null
),

-- A warehouse has sent what its stores were delivered, or will be within a lorry's journey.
shipped_since as (
    select transits.source_index as series_index, sum(deliveries.units) as units
    from {{ deliveries }} as deliveries
    inner join transits using (series_index)
    inner join counts on transits.source_index = counts.series_index
    where deliveries.units > 0 and deliveries.date - transit_days between counts.counted_on + 1 and {{ sales_end() }}
    group by transits.source_index
),

journeys as (
    select source_index as series_index, max(transit_days) as transit_days from transits
    group by source_index
),

lots as (
    -- A warehouse cannot send what would go out of date on the way.
    select
        series_index,
        on_hand as units,
        coalesce(counted_on, {{ sales_end() }}) + 1 as arrived_on,
        expires_on - coalesce(journeys.transit_days, 0) as expires_on,
        'counted' as status
    from {{ stock_rows }}
    left join journeys using (series_index)
    where on_hand > 0

    union all by name

    select series_index, units, date as arrived_on, status from {{ deliveries }}
    where status in ('received', 'expected')
),

-- Days count from the one after the sales end.
dated as (
    select
        series_index,
        status,
        units,
        if(status = 'expected', arrived_on - {{ sales_end() }} - 1, null) as arrives,
        coalesce(expires_on - {{ sales_end() }}, arrived_on - {{ sales_end() }} - 1 + shelf_life) as expires
    from lots
    inner join {{ terms }} using (series_index)
),

held as (
    select
        series_index,
        coalesce(sum(units) filter (status = 'received'), 0) as received,
        coalesce(sum(units) filter (status = 'expected'), 0) as expected,
        coalesce(sum(units) filter (status != 'expected' and expires > 0), 0) as in_date,
        bool_or(expires <= 0) as has_expired,
        list({ 'arrives': arrives, 'expires': expires, 'units': units } order by arrives, expires, units)
        filter (status = 'expected' or expires > 0 and isfinite(expires)) as lots
    from dated
    group by series_index
),

brought_forward as (
    select
        series_index,
        counts.counted_on,
        counts.on_hand as counted_units,
        greatest(
            counts.on_hand + coalesce(held.received, 0)
            - coalesce(sold_since.units, 0) - coalesce(shipped_since.units, 0),
            0
        ) as unsold,
        greatest(counts.on_order - coalesce(held.received, 0), 0) as on_order
    from counts
    left join sold_since using (series_index)
    left join shipped_since using (series_index)
    left join held using (series_index)
)

-- Stock is null, not zero, where the stock input lists none. What a warehouse sells is in the warehouse's.
select
    terms.*,
    counted.counted_on,
    counted.counted_units,
    if(held.has_expired, greatest(counted.unsold - held.in_date, 0), 0) as expired_units,
    if(
        terms.is_warehouse_sales and terms.source_index in (select series_index from counts),
        0, counted.unsold - expired_units
    ) as on_hand,
    held.in_date,
    -- The deliveries are part of on_order, and only the rest of it has no date.
    greatest(counted.on_order, nullif(held.expected, 0)) as on_order,
    greatest(coalesce(counted.on_order, 0) - coalesce(held.expected, 0), 0) as undated_units,
    held.lots
from {{ terms }} as terms
left join brought_forward as counted using (series_index)
left join held using (series_index)
order by series_index
