{# A count is frozen if this share of what has sold since shows no change. A store needs this many series to tell. #}
{% set frozen_share, fewest_series = 0.9, 5 %}
{% set oldest_fresh = add_periods(sales_end(), -2 * setting('review_period')) %}

with counts as (
    select * from {{ ref('shelfcast', 'int_stock_counts') }}
),

-- A rerun may have had this week's stock already, so the first sound count at that origin is the one.
earlier_counts as (
    select series.series_index, orders.origin, orders.counted_units, orders.counted_on
    from {{ published_rows('orders') }} as orders
    inner join {{ ref('shelfcast', 'int_stock_points') }} as series using (series_id)
    where orders.origin < {{ last_period('period_start') }} and orders.counted_units is not null
    qualify
        row_number() over (
            partition by series_id order by orders.origin desc, orders.withheld_for is not null asc, orders.made_at asc
        ) = 1
),

-- A warehouse's stock should move with its stores' sales.
outlets as (
    select series_index as seller_index, unnest([series_index, source_index]) as series_index
    from {{ ref('shelfcast', 'int_stock_points') }}
),

sold_since as (
    select earlier_counts.series_index, earlier_counts.origin, counted_units, counted_on, sum(sales.actual) as units
    from earlier_counts
    inner join outlets using (series_index)
    inner join {{ ref('shelfcast', 'int_series_sales') }} as sales on outlets.seller_index = sales.series_index
    inner join {{ ref('shelfcast', 'int_periods') }} as periods using (period_index)
    where periods.period_start > earlier_counts.origin
    group by all
),

compared as (
    select
        counts.*,
        series.store_id,
        earlier.origin,
        -- A count that owns up to its age is brought forward instead.
        coalesce(counts.counted_on > earlier.counted_on, counts.counted_on is null) as claims_to_be_new,
        if(claims_to_be_new and units > 0 and counted_units > 0, counts.on_hand = counted_units, null) as is_unchanged,
        counted_units > units as should_have_some
    from counts
    inner join {{ ref('shelfcast', 'int_stock_points') }} as series using (series_index)
    left join sold_since as earlier using (series_index)
),

judged as (
    select
        *,
        avg(is_unchanged::integer) over () >= {{ frozen_share }}
        or avg(is_unchanged::integer) over store >= {{ frozen_share }}
        and count(is_unchanged) over store >= {{ fewest_series }} as is_frozen,
        max(on_hand) over () = 0 and count_if(should_have_some) over () >= {{ fewest_series }} as is_zeroed
    from compared
    window store as (partition by store_id)
),

of_counts as (
    select
        series_index,
        if(is_zeroed, 'stock_missing', 'stock_stale') as finding,
        min(line) over (partition by file, counted_on) as first_line,
        if(bool_and(is_frozen) over (), '', ' for store ' || store_id) as place,
        file || case
            when is_zeroed then ' has no stock of anything, though the last count cannot all have sold.'
            when counted_on < {{ oldest_fresh }}
                then
                    ' has a count from ' || counted_on || ', as in line ' || first_line
                    || ', and the sales run to ' || {{ sales_end() }} || '.'
            when is_frozen and claims_to_be_new and coalesce(is_unchanged, true)
                then
                    ' has the same figures' || place || ' as it had after the {{ period_word() }} of '
                    || max(origin) over () || ', though sales went on.'
        end as reason
    from judged
),

empty_input as (
    select min(file) || ' has no rows.' as reason
    from {{ ref('shelfcast', 'stg_input_rows') }}
    where input = 'stock' and outcome != 'warning'
    having count_if(outcome = 'read') = 0
),

uncounted as (
    select
        series_index,
        'stock_missing' as finding,
        coalesce(
            (select reason from empty_input),
            case
                when previous.on_hand is null or previous.order_up_to = 0 then null
                when not exists (select 1 from counts) then 'No series has a count, and some had last time.'
                else {{ keys_label('previous') }} || ' is not in the stock, and was in the last publication.'
            end
        ) as reason
    from {{ ref('shelfcast', 'int_stock_points') }} as points
    anti join counts using (series_index)
    -- Its stock has gone to its new key.
    anti join (select * from {{ ref('shelfcast', 'sales_faults') }} where finding = 'renumbered') using (series_index)
    left join {{ previous_rows('orders') }} as previous using (series_index)
    where not points.is_warehouse_sales
),

faults as (
    select series_index, finding, reason from of_counts
    union all
    select series_index, finding, reason from uncounted
)

select *, {{ last_period() }} as first_index, true as withholds_order
from faults
where reason is not null and {{ setting('measure') == 'units' }}
