with demand as (
    select
        node_index as series_index,
        count(demand) as known_periods,
        count(*) filter (demand > 0) as selling_periods,
        known_periods / nullif(selling_periods, 0) as demand_interval,
        (stddev_pop(nullif(demand, 0)) / avg(nullif(demand, 0))) ^ 2 as squared_variation,
        stddev_pop(demand) filter (is_recent) / nullif(avg(demand) filter (is_recent), 0) as variation,
        bool_and(open_share = 0) filter (period_index >= {{ last_period() }}) as is_closed,
        bool_or(is_listed_open) filter (period_index = {{ last_period() }}) as is_listed_now,
        bool_or(is_listed_open) filter (period_index > {{ last_period() }}) as is_listed_ahead
    from (
        select *, period_index > {{ last_period() }} - {{ periods_in('year') }} as is_recent
        from {{ ref('shelfcast', 'int_panel') }}
    )
    where period_index <= {{ horizon_end() }}
    group by node_index
)

select
    labels.series_id,
    {{ key_columns('labels') }},
    case
        when launches.is_planned then 'planned'
        when demand.is_closed then 'closed'
        when activity.is_inactive and not demand.is_listed_ahead then 'inactive'
        when activity.is_stopped and demand.is_listed_now then 'inactive'
        when activity.age < {{ window_of('quarter') }} then 'new'
        else 'active'
    end as status,
    -- The cut-offs of Syntetos, Boylan and Croston.
    case
        when demand.selling_periods = 0 then 'no_sales'
        when demand.demand_interval < 1.32 then if(demand.squared_variation < 0.49, 'smooth', 'erratic')
        else if(demand.squared_variation < 0.49, 'intermittent', 'lumpy')
    end as demand_class,
    coalesce(activity.in_scope, {{ setting('min_history') == 1 }}) as in_scope,
    periods.period_start as first_period,
    coalesce(activity.history_periods, 0) as history_periods,
    classes.abc_class,
    series.category as shelf_category,
    coalesce(activity.is_slow_mover, false) as is_slow_mover,
    case when demand.variation <= 0.5 then 'X' when demand.variation <= 1 then 'Y' else 'Z' end as xyz_class
from {{ ref('shelfcast', 'int_series') }} as series
inner join {{ series_labels() }} as labels using (series_index)
inner join demand using (series_index)
inner join {{ ref('shelfcast', 'int_series_facts') }} as classes using (series_index)
inner join {{ ref('shelfcast', 'int_launches') }} as launches using (series_index)
left join {{ ref('shelfcast', 'int_periods') }} as periods
    on series.first_index = periods.period_index and not periods.is_future
left join {{ ref('shelfcast', 'feat_activity') }} as activity
    on series.series_index = activity.node_index and activity.period_index = {{ last_period() }}
