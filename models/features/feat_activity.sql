{% set half_year = periods_in('half_year') %}
{% set year = periods_in('year') %}
{# A seller has stopped once its run of zeros is this long, this unlikely, and this much its longest. #}
{% set shortest_stop = window_of('stop') %}
{% set chance_of_a_false_stop = 0.0001 %}
{% set times_longest_pause = 1.5 %}
{# Fewer sales than this do not show that a series sells often, however young it is. #}
{% set fewest_sales = 3 %}

-- Whether a node is still selling, as known at each origin. Only time on sale counts against it.
-- A slow seller's silence says little, so it has also stopped if its whole store or product plainly has.
with counted as materialized (
    select * from {{ ref('shelfcast', 'feat_running_counts') }}
),

sales as (
    select
        *,
        age - (availability = 'on_sale')::integer
        - lag(age) over (partition by node_index order by period_index) as ended_pause
    from counted
    where sold
),

next_origins as (
    select periods.period_index, min(origins.origin_index) as origin_index
    from {{ ref('shelfcast', 'int_periods') }} as periods
    inner join (select distinct period_index as origin_index from counted where is_origin) as origins
        on periods.period_index <= origins.origin_index
    group by periods.period_index
),

-- From one origin to the next.
stretches as (
    select
        node_index,
        origin_index as period_index,
        max(sales.period_index) as sale_index,
        max(age) as age_at_sale,
        max(known_periods) as known_at_sale,
        -- Half of each is added (Jeffreys' prior), so that a short record leaves room for either.
        arg_max(recent_zeros, sales.period_index) + 0.5 as zeros_at_sale,
        arg_max(recent_sales, sales.period_index) + 0.5 as sales_at_sale,
        max(ended_pause) filter (age > 1) as longest_ended_pause
    from sales
    inner join next_origins using (period_index)
    group by node_index, origin_index
),

since_last_sale as (
    select
        counted.*,
        node_index <= (select max(series_index) from {{ ref('shelfcast', 'int_series') }}) as is_series,
        period_index - max(sale_index) over so_far as periods_since_sale,
        coalesce(age - max(age_at_sale) over so_far, history_periods) as quiet_periods,
        known_periods - max(known_at_sale) over so_far as zero_periods,
        last(zeros_at_sale ignore nulls) over so_far as zeros_before,
        last(sales_at_sale ignore nulls) over so_far as sales_before,
        coalesce(max(longest_ended_pause) over so_far, 0) as longest_pause
    from counted
    left join stretches using (node_index, period_index)
    where is_origin
    window so_far as (partition by node_index order by period_index rows unbounded preceding)
),

silences as (
    select
        *,
        -- The beta-binomial chance of such a run, which stays high if the record before it is short.
        exp(
            lgamma(zeros_before + zero_periods) - lgamma(zeros_before)
            + lgamma(zeros_before + sales_before) - lgamma(zeros_before + sales_before + zero_periods)
        ) as chance_of_run,
        coalesce(zero_periods >= {{ shortest_stop }}, false) as is_silent,
        is_silent
        and zero_periods > {{ times_longest_pause }} * longest_pause
        and chance_of_run < {{ chance_of_a_false_stop }} as is_plain_stop
    from since_last_sale
),

stopped_groups as (
    select groups.node_index, silences.period_index, arg_max(groups.member, groups.key) as stopped_with
    from silences
    inner join {{ ref('shelfcast', 'feat_groups') }} as groups on silences.node_index = groups.group_index
    where silences.is_plain_stop
    group by all
),

judged as (
    select
        node_index,
        period_index,
        history_periods::integer as history_periods,
        age::integer as age,
        quiet_periods::integer as quiet_periods,
        if(is_silent and not is_plain_stop, stopped_groups.stopped_with, null) as stopped_with,
        coalesce(is_plain_stop or is_silent and stopped_groups.stopped_with is not null, false) as is_stopped,
        -- At least every other week, or month.
        recent_sales >= {{ fewest_sales }}
        and 2 * {{ periods_in('cycle') }} * recent_sales >= recent_sales + recent_zeros as sells_often,
        row_number() over (
            partition by is_series, period_index order by recent_demand desc, node_index asc
        )::integer as size_rank,
        -- A sub-series is never judged so: it goes with its series.
        is_series and not sells_often and size_rank > {{ setting('min_learned_series') }} as is_slow_mover,
        -- Half a year is an ordinary pause for a slow mover.
        quiet_periods >= if(is_slow_mover, {{ year }}, {{ half_year }}) and longest_pause < {{ half_year }}
        -- Many systems flag a dead product as out of stock for ever.
        or coalesce(availability = 'out_of_stock' and periods_since_sale > {{ year }}, false) as is_long_quiet
    from silences
    left join stopped_groups using (node_index, period_index)
    where node_index >= 0
)

select
    node_index,
    period_index,
    history_periods,
    age,
    quiet_periods,
    is_stopped,
    stopped_with,
    is_stopped or is_long_quiet as is_inactive,
    history_periods >= {{ setting('min_history') }}
    and not ({{ setting('still_trading_only') }} and is_inactive) as in_scope,
    size_rank,
    is_slow_mover
from judged
order by node_index
