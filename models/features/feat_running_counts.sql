{{ config(materialized='view') }}
{% set record = [periods_in('year'), 36] | max %}

-- Running counts at each sale and each origin. Most periods of most nodes are on sale and sell
-- nothing, so those are never read: they are what is left when the others have been counted.
with marked as (
    select
        node_index,
        period_index,
        demand,
        availability,
        coalesce(actual > 0, false) as sold,
        period_index in (select origin_index from {{ ref('shelfcast', 'int_origins') }}) as is_origin
    from {{ ref('shelfcast', 'int_panel') }}
    where period_index <= {{ last_period() }} and (demand is distinct from 0 or is_origin)
)

select
    node_index,
    period_index,
    availability,
    sold,
    is_origin,
    period_index - nodes.first_index + 1 as history_periods,
    history_periods - count(*) filter (availability != 'on_sale') over so_far as age,
    history_periods - count(*) filter (demand is null) over so_far as known_periods,
    count(*) filter (demand > 0) over record as recent_sales,
    least(history_periods, {{ record }}) - count(*) filter (demand is null) over record - recent_sales as recent_zeros,
    coalesce(sum(demand) over record, 0) as recent_demand
from marked
inner join {{ ref('shelfcast', 'int_nodes') }} as nodes using (node_index)
window
    in_time as (partition by node_index order by period_index),
    so_far as (in_time rows unbounded preceding),
    record as (in_time range between {{ record - 1 }} preceding and current row)
qualify sold or is_origin
