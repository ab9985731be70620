with starting as (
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

likenesses as (
    select starting.*, likenesses.*
    from starting
    inner join {{ ref('shelfcast', 'int_likenesses') }} as likenesses
        on likenesses.id = if(likenesses.kind = 'product', starting.product_id, starting.store_id)
),

guides as (
    select series_index, string_agg(kind || ' ' || like_id, ' and ' order by kind) as guide
    from likenesses
    group by series_index
)

select
    series_index,
    if(start > {{ last_period() }}, 'planned_launch', 'late_launch') as finding,
    first_index,
    last_index,
    period_count,
    if(start > {{ last_period() }}, 'It goes on sale on ', 'It was due on ') || first_day || '. Its forecast follows '
    || coalesce(guides.guide, if(is_opening, 'the other stores', 'earlier launches')) || '.' as reason
from starting
left join guides using (series_index)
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
from likenesses
where fault is not null
group by all
