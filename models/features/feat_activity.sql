{% set half_year = periods_in('half_year') %}
{% set spike_window = [periods_in('month'), 8] | max %}

-- What the forecasters train on, and whether a node is worth forecasting, as known in each period.
with history as (
    select
        node_index,
        period_index,
        demand,
        row_number() over in_time as age,
        period_index - max(period_index) filter (actual > 0) over in_time as periods_since_sale,
        avg(demand) over just_before
        + {{ setting('spike_deviations') }} * stddev_samp(demand) over just_before as spike_cap
    from {{ ref('shelfcast', 'int_panel') }}
    where period_index <= {{ last_period() }}
    window
        in_time as (partition by node_index order by period_index),
        just_before as (in_time rows between {{ spike_window }} preceding and 1 preceding)
),

pauses as (
    select
        *,
        coalesce(periods_since_sale, age) as quiet_periods,
        -- A pause that reached half a year before the newest sale is one that it came back from.
        coalesce(
            min(period_index) filter (periods_since_sale >= {{ half_year }}) over in_time
            < period_index - periods_since_sale,
            false
        ) as has_come_back
    from history
    window in_time as (partition by node_index order by period_index)
)

select
    node_index,
    period_index,
    if(age > {{ spike_window }} and spike_cap > 0 and demand > spike_cap, spike_cap, demand)::float as smoothed_demand,
    age::integer as age,
    quiet_periods::integer as quiet_periods,
    quiet_periods >= {{ half_year }} and not has_come_back as is_inactive,
    age >= {{ setting('min_history') }}
    and not ({{ setting('still_trading_only') }} and is_inactive) as in_scope
from pauses
