{{ config(materialized='replaced_view') }}
{% set spike_window = [window_of('month'), 8] | max %}

with compared as (
    select
        node_index,
        period_index,
        demand,
        count(*) filter (availability = 'on_sale') over so_far as age,
        avg(demand) over just_before
        + {{ setting('spike_deviations') }} * stddev_samp(demand) over just_before as spike_cap
    from {{ ref('shelfcast', 'int_panel') }}
    window
        in_time as (partition by node_index order by period_index),
        so_far as (in_time rows unbounded preceding),
        just_before as (in_time rows between {{ spike_window }} preceding and 1 preceding)
)

select
    node_index,
    period_index,
    if(age > {{ spike_window }} and spike_cap > 0 and demand > spike_cap, spike_cap, demand)::float as demand
from compared
