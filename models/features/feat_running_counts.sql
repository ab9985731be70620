{{ config(materialized='replaced_view') }}
{# Twelve months are too few to show how often a node sells, so the record is at least 36 periods. #}
{% set record = [periods_in('year'), 36] | max %}

-- Running counts at each sale and each origin, for each node and each group of them. Most periods of most nodes
-- are on sale and sell nothing, so those are never read: they are what is left when the others have been counted.
with folds as (
    select * from {{ ref('shelfcast', 'int_folds') }}
),

every_origin as (
    select origin_index from folds
    union
    select trained_index from folds
    union
    select (select min(origin_index) from folds where role != 'warmup') - back * {{ setting('horizon') }}
    from range(1, {{ tuning_folds() + 1 }}) as steps (back)
),

-- A node is judged wherever a forecaster is trained or tuned.
origins as (
    select origin_index::integer as origin_index
    from every_origin
    where origin_index >= 0
),

of_nodes as (
    select
        node_index,
        period_index,
        demand,
        availability::varchar as availability,
        coalesce(actual > 0, false) as sold,
        period_index in (select origin_index from origins) as is_origin
    from {{ ref('shelfcast', 'int_panel') }}
    where period_index <= {{ last_period() }} and (demand is distinct from 0 or is_origin)
),

leaves as (
    select * from {{ ref('shelfcast', 'feat_groups') }}
    where is_leaf
),

group_sizes as (
    select group_index, first_index, sum(count(*)) over (partition by group_index order by first_index) as leaf_count
    from leaves
    group by group_index, first_index
),

group_sums as (
    select
        group_index,
        period_index,
        coalesce(sum(demand), 0) as demand,
        count(*) filter (demand is null) as unknown_count,
        count(*) filter (availability != 'on_sale') as unavailable_count,
        bool_or(sold) as sold,
        any_value(is_origin) as is_origin
    from of_nodes
    inner join leaves using (node_index)
    group by group_index, period_index
),

marked as (
    select * from of_nodes
    union all
    select
        sums.group_index as node_index,
        sums.period_index,
        if(unknown_count < leaf_count, sums.demand, null)::float as demand,
        if(unavailable_count < leaf_count, 'on_sale', 'shut') as availability,
        sums.sold,
        sums.is_origin
    from group_sums as sums
    asof inner join group_sizes as sizes
        on sums.group_index = sizes.group_index and sums.period_index >= sizes.first_index
),

starts as (
    select node_index, first_index from {{ ref('shelfcast', 'int_nodes') }}
    union all
    select group_index as node_index, min(first_index) as first_index from leaves
    group by group_index
)

select
    node_index,
    period_index,
    availability,
    sold,
    is_origin,
    period_index - starts.first_index + 1 as history_periods,
    history_periods - count(*) filter (availability != 'on_sale') over so_far as age,
    history_periods - count(*) filter (demand is null) over so_far as known_periods,
    count(*) filter (demand > 0) over record as recent_sales,
    least(history_periods, {{ record }}) - count(*) filter (demand is null) over record - recent_sales as recent_zeros,
    coalesce(sum(demand) over record, 0) as recent_demand
from marked
inner join starts using (node_index)
window
    in_time as (partition by node_index order by period_index),
    so_far as (in_time rows unbounded preceding),
    record as (in_time range between {{ record - 1 }} preceding and current row)
qualify sold or is_origin
