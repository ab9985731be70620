{% set half_year = periods_in('half_year') %}
{% set year = periods_in('year') %}
{% set cycle = periods_in('cycle') %}
{% set spike_window = [periods_in('month'), 8] | max %}
{% set has_surprise_closures = built_rows(ref('shelfcast', 'int_drivers'), "where column_name = 'was_open'") %}
{# A seller has stopped once its run of zeros is this long, this unlikely, and this much its longest. #}
{% set shortest_stop = {'day': 14, 'week': 3, 'month': 2}[setting('grain')] %}
{% set chance_of_a_false_stop = 0.0001 %}
{% set times_longest_pause = 1.5 %}

-- Whether a node is still selling, as known in each period. Only time on sale counts against it.
with counted as (
    select
        node_index,
        period_index,
        demand,
        availability,
        actual > 0 as sold,
        row_number() over so_far as history_periods,
        count(*) filter (availability = 'on_sale') over so_far as age,
        count(demand) over so_far as known_periods,
        -- Half of each is added (Jeffreys' prior), so that a short record leaves room for either.
        count(*) filter (demand = 0) over record + 0.5 as zeros,
        count(*) filter (demand > 0) over record + 0.5 as sales,
        {% if has_surprise_closures %}
            -- Null in a week that was shut throughout, which says nothing of its usual opening.
            if(max(open_share) over last_cycle > 0, least(open_share / nullif(is_open, 0), 1), null) as kept_opening,
        {% endif %}
        avg(demand) over just_before
        + {{ setting('spike_deviations') }} * stddev_samp(demand) over just_before as spike_cap
    from {{ ref('shelfcast', 'int_panel') }}
    where period_index <= {{ last_period() }}
    window
        in_time as (partition by node_index order by period_index),
        so_far as (in_time rows unbounded preceding),
        record as (in_time {{ trailing([year, 36] | max) }}),
        last_cycle as (in_time {{ trailing(cycle) }}),
        just_before as (in_time rows between {{ spike_window }} preceding and 1 preceding)
),

since_last_sale as (
    select
        *,
        period_index - max(period_index) filter (sold) over so_far as periods_since_sale,
        coalesce(age - max(age) filter (sold) over so_far, history_periods) as quiet_periods,
        known_periods - max(known_periods) filter (sold) over so_far as zero_periods,
        last(if(sold, zeros, null) ignore nulls) over so_far as zeros_before,
        last(if(sold, sales, null) ignore nulls) over so_far as sales_before
    from counted
    window so_far as (partition by node_index order by period_index rows unbounded preceding)
),

pauses as (
    select
        *,
        if(sold, lag(quiet_periods) over (partition by node_index order by period_index), 0) as ended_pause,
        -- The beta-binomial chance of such a run, which stays high if the record before it is short.
        exp(
            lgamma(zeros_before + zero_periods) - lgamma(zeros_before)
            + lgamma(zeros_before + sales_before) - lgamma(zeros_before + sales_before + zero_periods)
        ) as chance_of_run
    from since_last_sale
),

judged as (
    select
        *,
        coalesce(max(ended_pause) filter (age > 1) over so_far, 0) as longest_pause,
        coalesce(
            zero_periods >= {{ shortest_stop }}
            and zero_periods > {{ times_longest_pause }} * longest_pause
            and chance_of_run < {{ chance_of_a_false_stop }},
            false
        ) as is_stopped,
        quiet_periods >= {{ half_year }} and longest_pause < {{ half_year }}
        -- Many systems flag a dead product as out of stock for ever.
        or coalesce(availability = 'out_of_stock' and periods_since_sale > {{ year }}, false) as is_long_quiet
    from pauses
    window so_far as (partition by node_index order by period_index rows unbounded preceding)
)

select
    node_index,
    period_index,
    if(age > {{ spike_window }} and spike_cap > 0 and demand > spike_cap, spike_cap, demand)::float as smoothed_demand,
    history_periods::integer as history_periods,
    age::integer as age,
    quiet_periods::integer as quiet_periods,
    is_stopped,
    is_stopped or is_long_quiet as is_inactive,
    history_periods >= {{ setting('min_history') }}
    and not ({{ setting('still_trading_only') }} and is_inactive) as in_scope,
    -- Closures that come as signals cannot be foreseen, but those of nearly every week can be expected.
    {% if has_surprise_closures %}
        coalesce(median(kept_opening) over (
            partition by node_index, period_index % {{ cycle }} order by period_index {{ trailing(13) }}
        ), 1)::float as usual_opening
    {% else %}
        1::float as usual_opening
    {% endif %}
from judged
