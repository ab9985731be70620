{% set cycle = periods_in('cycle') %}
{% set has_surprise_closures = any_row(ref('shelfcast', 'int_drivers'), "column_name = 'was_open'") %}
{# A quarter of weeks, so that a few holidays do not move the median. #}
{% set cycles_seen = 13 %}

-- Closures that come as signals cannot be foreseen, but those of nearly every week can be expected.
with kept as (
    select
        node_index,
        period_index,
        -- Null in a week that was shut throughout, which says nothing of its usual opening.
        if(max(open_share) over last_cycle > 0, least(open_share / nullif(is_open, 0), 1), null) as kept_opening
    from {{ ref('shelfcast', 'int_panel') }}
    where {{ has_surprise_closures }} and period_index <= {{ last_period() }}
    window last_cycle as (partition by node_index order by period_index {{ trailing(cycle) }})
)

select
    node_index,
    period_index,
    (median(kept_opening) over (
        partition by node_index, period_index % {{ cycle }} order by period_index {{ trailing(cycles_seen) }}
    ))::float as usual_opening
from kept
qualify usual_opening < 1
order by node_index
