{% set stock_rows = ref('shelfcast', 'int_stock_rows') %}

with counted as (
    select
        series_index,
        sum(on_hand) as on_hand,
        sum(on_order) as on_order,
        quantile_disc(counted_on, 0.5) as counted_on
    from {{ stock_rows }}
    group by series_index
),

-- A count is of the end of its day. A weekly or monthly total is spread evenly over its days.
sales as (
    select
        series.series_index,
        {{ key_columns('sales') }},
        sales.units::double as units,
        {{ first_day_covered('sales.date', 'sales_grain') }} as covers_from,
        (covers_from + {{ length_of('sales_grain') }})::date - 1 as covers_until
    from {{ ref('shelfcast', 'stg_sales') }} as sales
    inner join {{ ref('shelfcast', 'int_series') }} as series using ({{ series_keys() | join(', ') }})
    inner join {{ ref('shelfcast', 'int_sales_grains') }} as grains on sales.channel = grains.channel
    where
        {{ any_row(stock_rows, 'counted_on < ' ~ sales_end()) }}
        and sales.date + {{ length_of('sales_grain') }} > (select min(counted_on) from {{ stock_rows }})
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

received_since as (
    select series_index, sum(units) as units from {{ ref('shelfcast', 'int_deliveries') }}
    where status = 'received'
    group by series_index
),

brought_forward as (
    select
        series_index,
        counted.counted_on,
        counted.on_hand as counted_units,
        greatest(counted.on_hand + coalesce(received_since.units, 0) - coalesce(sold_since.units, 0), 0) as on_hand,
        greatest(counted.on_order - coalesce(received_since.units, 0), 0) as on_order
    from counted
    left join sold_since using (series_index)
    left join received_since using (series_index)
),

by_period as (
    select series_index, step, sum(units) as units, min(wait) as wait
    from {{ ref('shelfcast', 'int_deliveries') }}
    where status = 'expected'
    group by series_index, step
),

dated as (
    select
        series_index,
        sum(units) as units,
        list({ 'step': step, 'units': units, 'wait': wait } order by step) as deliveries
    from by_period
    group by series_index
)

-- Stock is null, not zero, for a series that the stock input does not list.
select
    terms.*,
    counted.counted_on,
    counted.counted_units,
    counted.on_hand,
    -- The deliveries are part of on_order, and only the rest of it has no date.
    greatest(counted.on_order, dated.units) as on_order,
    greatest(coalesce(counted.on_order, 0) - coalesce(dated.units, 0), 0) as undated_units,
    dated.deliveries
from {{ ref('shelfcast', 'int_series_terms') }} as terms
left join brought_forward as counted using (series_index)
left join dated using (series_index)
