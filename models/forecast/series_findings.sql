{% set grain = period_word() %}
{% set quiet = 'It has sold nothing for {} ' ~ grain ~ 's on sale' %}
{# A cap that takes off or adds less than this is the luck of small numbers, and is not worth anyone's time. #}
{% set least_told = 5 %}
{# Damping is told from this share of a forecast, and a dropped price effect if it holds for most of the series. #}
{% set least_damping, most_of_it = 0.05, 0.5 %}

-- Each judgement that changes a series' forecast.
with recent as (
    select node_index as series_index, period_index, availability, actual
    from {{ ref('shelfcast', 'int_panel') }}
    where
        period_index > {{ last_period() }} - {{ periods_in('year') }} and period_index <= {{ horizon_end() }}
        and node_index in (select series_index from {{ ref('shelfcast', 'int_series') }})
),

outliers as (
    select
        nodes.series_index,
        period_index,
        panel.actual,
        caps.capped_to * panel.open_share * panel.in_stock as taken_as,
        periods.period_start,
        -- The series' own figures are the ones to quote, if it is an outlier there too.
        (nodes.subseries_index is null, abs(panel.actual - taken_as)) as prominence,
        if(nodes.subseries_index is null, '', ' (' || {{ keys_label('nodes') }} || ')') as part
    from {{ output_of('sales_checks', 'outliers') }} as caps
    inner join {{ ref('shelfcast', 'int_nodes') }} as nodes using (node_index)
    inner join {{ ref('shelfcast', 'int_panel') }} as panel using (node_index, period_index)
    inner join {{ ref('shelfcast', 'int_periods') }} as periods using (period_index)
    where caps.known_until > {{ last_period() }} and abs(panel.actual - taken_as) >= {{ least_told }}
),

of_outliers as (
    select
        series_index,
        if(actual > taken_as, 'freak_value', 'unexplained_dip') as finding,
        min(period_index) as first_index,
        max(period_index) as last_index,
        count(distinct period_index) as period_count,
        arg_max(
            format(
                'It sold {:,.0f} in the {{ grain }} of {}{}, with no plan or earlier year to explain it. '
                || 'That was learned as {:,.0f}.',
                actual, period_start, part, taken_as
            ),
            (prominence, period_index)
        ) as reason
    from outliers
    group by series_index, finding
),

unavailable as (
    select
        series_index,
        availability,
        min(period_index) as first_index,
        max(period_index) as last_index,
        count(*) as period_count
    from recent
    where availability != 'on_sale'
    group by series_index, availability
),

of_availability as (
    select
        * exclude (availability),
        case availability
            when 'out_of_stock' then if(last_index >= {{ last_period() }}, 'out_of_stock_now', 'was_out_of_stock')
            when 'before_launch' then 'not_launched'
            else availability::varchar
        end as finding,
        case availability
            when 'out_of_stock' then 'It was out of stock for most of '
            when 'shut' then 'It was shut, or will be, for most of '
            when 'before_launch' then 'It had not gone on sale in '
            else 'It is past its last day in '
        end || period_count || ' {{ grain }}' || if(period_count = 1, '.', 's.') as reason
    from unavailable
    -- Zeros before a first sale are no news, unless the launch is still to come.
    where
        availability != 'before_launch'
        or last_index > {{ last_period() }}
        and series_index not in (select series_index from {{ ref('shelfcast', 'int_launches') }} where is_planned)
),

of_quiet as (
    select
        activity.node_index as series_index,
        if(activity.is_stopped and quiet_periods < {{ periods_in('half_year') }}, 'stopped_selling', 'long_quiet')
            as finding,
        greatest(period_index - quiet_periods + 1, 0) as first_index,
        period_index as last_index,
        quiet_periods as period_count,
        case
            when activity.stopped_with is not null
                then format('{{ quiet }}, and {} as a whole has stopped selling.', quiet_periods, stopped_with)
            when activity.is_stopped
                then format('{{ quiet }}, far longer than any pause before.', quiet_periods)
            else 'It has sold nothing for at least half a year.'
        end as reason
    from {{ ref('shelfcast', 'feat_activity') }} as activity
    where
        period_index = {{ last_period() }} and activity.is_inactive
        and activity.node_index in (
            select series_index from {{ ref('shelfcast', 'int_final_forecasts') }}
            group by series_index
            having max(forecast) = 0
        )
        and activity.node_index not in (select series_index from unavailable where availability = 'delisted')
),

of_members as (
    select
        series_index,
        measure as finding,
        {{ last_period() }} + 1 as first_index,
        {{ horizon_end() }} as last_index,
        {{ setting('horizon') }} as period_count,
        if(
            measure = 'record_damped',
            format('Its plans add up to a record {{ grain }}. Up to {:.0f}% was taken off.', 100 * value),
            'Its past hints that a higher price sells more, too weakly to be believed.'
        ) as reason
    from {{ output_of('forecast', 'figures') }}
    where topic = 'judgement' and value > if(measure = 'record_damped', {{ least_damping }}, {{ most_of_it }})
),

starting as (
    select
        launches.*,
        series.product_id,
        series.store_id,
        {{ last_period() }} + 1 as first_index,
        {{ horizon_end() }} as last_index,
        {{ setting('horizon') }} as period_count
    from {{ ref('shelfcast', 'int_launches') }} as launches
    inner join {{ ref('shelfcast', 'int_series') }} as series using (series_index)
    where launches.is_planned or launches.start > {{ last_period() }} - {{ window_of('quarter') }}
),

like_items as (
    select starting.*, like_items.*
    from starting
    inner join {{ ref('shelfcast', 'int_like_items') }} as like_items
        on like_items.id = if(like_items.kind = 'product', starting.product_id, starting.store_id)
),

followed as (
    select series_index, string_agg(kind || ' ' || like_id, ' and ' order by kind) as names
    from like_items
    group by series_index
),

of_launches as (
    select
        series_index,
        if(start > {{ last_period() }}, 'planned_launch', 'late_launch') as finding,
        first_index,
        last_index,
        period_count,
        if(start > {{ last_period() }}, 'It goes on sale on ', 'It was due on ') || first_day
        || '. Its forecast follows '
        || coalesce(followed.names, if(is_opening, 'the other stores', 'earlier launches')) || '.' as reason
    from starting
    left join followed using (series_index)
    where is_planned

    union all

    select
        series_index,
        'likeness_replaced' as finding,
        first_index,
        last_index,
        period_count,
        string_agg(
            'Its likeness, ' || kind || ' ' || named_id || ', ' || fault || '. In its place, the forecast follows '
            || coalesce(kind || ' ' || like_id, if(kind = 'store', 'the other stores', 'earlier launches')) || '.',
            ' ' order by kind
        ) as reason
    from like_items
    where fault is not null
    group by all
)

select * from {{ output_of('forecast', 'judgements') }}
{% for source in ['of_outliers', 'of_availability', 'of_quiet', 'of_members', 'of_launches'] %}
    union all by name
    select * from {{ source }}
{% endfor %}
