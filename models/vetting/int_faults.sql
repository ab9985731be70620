{# A jump is a forecast this many times the last, or as much smaller. The units added keep tiny totals from it. #}
{% set times, added_units = 3, 10 %}

with found as (
    select *, true as is_in_sales from {{ ref('shelfcast', 'int_sales_faults') }}
    union all by name
    select *, false as is_in_sales from {{ ref('shelfcast', 'int_stock_faults') }}
),

-- An acceptance covers what had begun by then, and no later fault of the same kind.
of_inputs as (
    select
        found.*,
        coalesce(series.series_id, found.reason) as subject,
        exists(
            select 1 from {{ acceptances() }} as accepted
            where
                accepted.finding = found.finding and accepted.subject = coalesce(series.series_id, found.reason)
                and coalesce(accepted.origin >= periods.period_start, true)
        ) as is_accepted
    from found
    left join {{ ref('shelfcast', 'int_stock_points') }} as series using (series_index)
    left join {{ ref('shelfcast', 'int_periods') }} as periods on found.first_index = periods.period_index
),

causes as (
    select series_index, bool_and(is_accepted) as is_accepted
    from of_inputs
    where withholds_order and is_in_sales
    group by series_index
),

-- A planned closure is no jump.
shared as (
    select
        final.series_index,
        min(final.period_start) as first_period,
        max(final.period_start) as last_period,
        sum(final.final_forecast) as forecast,
        sum(previous.final_forecast) as previous_forecast,
        sum(coalesce(previous.usual_sales, usual.usual_sales, 0)) as usual_sales
    from {{ ref('shelfcast', 'int_final_forecasts') }} as final
    inner join {{ previous_rows('forecasts') }} as previous using (series_index, period_start)
    left join {{ ref('shelfcast', 'int_usual_sales') }} as usual using (series_index)
    anti join (
        select node_index, period_index - {{ last_period() }} as horizon from {{ ref('shelfcast', 'int_panel') }}
        where horizon > 0 and availability in ('shut', 'delisted')
    ) as closed on final.series_index = closed.node_index and final.horizon = closed.horizon
    group by final.series_index
),

-- The narrower sets of series show whether the jump follows from a fault in the others.
totals as (
    select
        among,
        sum(forecast) + {{ added_units }} as now,
        sum(previous_forecast) + {{ added_units }} as before,
        sum(usual_sales) + {{ added_units }} as usual,
        format(
            'The forecast for {} to {} is {:,.0f}, and the last publication had {:,.0f}. {} moved most.',
            min(first_period), max(last_period), sum(forecast), sum(previous_forecast),
            arg_max({{ keys_label('labels') }}, (abs(forecast - previous_forecast), -series_index))
        ) as reason
    from shared
    inner join {{ ref('shelfcast', 'int_series_labels') }} as labels using (series_index)
    left join causes using (series_index)
    cross join (values ('all'), ('unaccepted'), ('sound')) as sets (among)
    where among = 'all' or causes.is_accepted is null or among = 'unaccepted' and not causes.is_accepted
    group by among
),

-- A return to the sales that the last run itself knew as usual corrects that run, and is no jump.
jumps as (
    select among, reason from totals
    where abs(ln(now / before)) > ln({{ times }}) and abs(ln(now / usual)) > abs(ln(before / usual))
),

of_jump as (
    select
        'plan_jump' as finding,
        reason,
        'sound' not in (select among from jumps) as follows,
        'unaccepted' not in (select among from jumps)
        or reason in (select subject from {{ acceptances() }}) as is_accepted
    from jumps
    where among = 'all'
),

of_period as (
    select
        'no_new_period' as finding,
        format(
            'The sales end on {}, so the last whole {{ period_word() }} is that of {}. '
            || 'A forecast made after the {{ period_word() }} of {} has been published.',
            {{ sales_end() }}, {{ last_period('period_start') }}, max(newest_origin)
        ) as reason
    from {{ ref('shelfcast', 'int_previous_runs') }}
    having max(newest_origin) >= {{ last_period('period_start') }} and not {{ is_demo() }}
),

faults as (
    select * from of_inputs
    union all by name
    select * from of_jump
    union all by name
    select *, reason in (select subject from {{ acceptances() }}) as is_accepted from of_period
)

select
    finding,
    series_index,
    first_index,
    coalesce(subject, reason) as subject,
    reason,
    is_accepted,
    coalesce(is_in_sales, false) as is_in_sales,
    coalesce(withholds_order, false) and not is_accepted as withholds_order,
    case
        when is_accepted or follows then 'info'
        when faults.withholds_order or finding = 'plan_jump' then 'error'
        else 'warning'
    end as severity
from faults
