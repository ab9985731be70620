-- A fault can shrink a forecast as well as swell it, so the usual sales are weighed too.
with sizes as (
    select
        series_index,
        {{ ratio('sum(final_forecast)', 'sum(sum(final_forecast)) over ()') }} as of_forecast,
        {{ ratio('any_value(usual_sales)', 'sum(any_value(usual_sales)) over ()') }} as of_usual
    from {{ ref('shelfcast', 'int_final_forecasts') }}
    left join {{ ref('shelfcast', 'int_usual_sales') }} using (series_index)
    group by series_index
),

faults as (
    select
        *,
        withholds_order and is_in_sales as spoils_forecast,
        list_position(['error', 'warning', 'info'], severity) as mildness
    from {{ ref('shelfcast', 'int_faults') }}
    left join sizes using (series_index)
    -- Beside a new fault, one that has been accepted is no news.
    qualify not is_accepted or bool_and(is_accepted) over (partition by finding)
),

summed as (
    select
        finding,
        arg_min(severity, mildness) as severity,
        count(*) as count,
        array_to_string(list(distinct reason order by reason)[:5], ' ') as examples,
        bool_and(is_accepted) as is_accepted,
        bool_or(withholds_order) as withholds_order,
        greatest(sum(of_forecast) filter (spoils_forecast), sum(of_usual) filter (spoils_forecast), 0) as share
    from faults
    group by finding
)

select
    finding,
    summed.severity,
    count,
    kinds.says || if(withholds_order, ', so [its order is|their orders are] withheld', '') as says,
    examples,
    if(is_accepted, 'Nothing: it has been accepted.', kinds.fix) as fix,
    if(is_accepted, null, kinds.advice) as advice,
    is_accepted,
    share > {{ most_spoilt() }} or finding = 'plan_jump' and summed.severity = 'error' as is_grave
from summed
inner join {{ ref('shelfcast', 'finding_kinds') }} as kinds using (finding)
