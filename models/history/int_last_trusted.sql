{% set stored_runs = source('shelfcast_history', 'runs') %}
{# Returns restate the newest week, so the sales that two runs compare end before it. #}
{% set newest, span = periods_in('cycle'), periods_in('quarter') %}

-- A line that was withheld is nothing to go by, so each is compared with its last one that was not.
with trusted as (
    select
        stored.*,
        runs.inputs,
        periods.period_index as origin_index,
        greatest(runs.last_sale_on, stored.counted_on) = periods.period_end as is_at_period_end
    from {{ published_rows('orders') }} as stored
    inner join {{ stored_runs }} as runs using (run_id)
    inner join {{ ref('shelfcast', 'int_periods') }} as periods on stored.origin = periods.period_start
    where
        stored.grain = '{{ setting("grain") }}' and stored.calendar = '{{ calendar_name() }}'
        and stored.made_at < {{ run_started() }} and stored.on_hand is not null and stored.withheld_for is null
        and periods.period_index between {{ last_period() }} - {{ periods_in('year') }} and {{ last_period() }}
    qualify row_number() over (partition by stored.series_id order by stored.origin desc, stored.made_at desc) = 1
),

-- A warehouse's sales are its stores'.
sellers as (
    select series_index as seller_index, unnest([series_index, source_index]) as series_index
    from {{ ref('shelfcast', 'int_stock_points') }}
    where {{ any_row(raw_rows('stock'), 'true') }}
),

sales as (
    select
        series_id,
        sum(actual) filter ({{ last_period() }} - {{ newest }} - period_index between 0 and {{ span - 1 }})
            as past_sales_now,
        sum(actual) filter (origin_index - {{ newest }} - period_index between 0 and {{ span - 1 }})
            as past_sales_again,
        sum(actual) filter (period_index > origin_index) as sold_since
    from sellers
    inner join {{ ref('shelfcast', 'int_stock_points') }} using (series_index)
    left join trusted using (series_id)
    inner join {{ ref('shelfcast', 'int_series_sales') }} as sold on sellers.seller_index = sold.series_index
    where
        period_index > (select coalesce(min(origin_index), {{ last_period() }}) from trusted) - {{ newest + span }}
    group by series_id
)

select * from trusted
full join sales using (series_id)
