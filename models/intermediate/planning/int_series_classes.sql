{# The series that make the first 80% of the last year's value are A, and the next 15% are B. #}
{% set top_of = {'A': 0.8, 'B': 0.95} %}

-- Demand has its freak values capped, so one typo cannot push every other series into class C.
with sizes as (
    select
        costs.series_index,
        coalesce(avg(demand.reviewed_demand), 0) as mean_demand,
        coalesce(
            sum(demand.reviewed_demand) filter (demand.period_index > {{ last_period() }} - {{ periods_in('year') }}), 0
        ) * {{ 'any_value(costs.unit_price)' if setting('measure') == 'units' else 1 }} as value
    from {{ ref('shelfcast', 'int_series_costs') }} as costs
    inner join {{ ref('shelfcast', 'feat_demand') }} as demand on costs.series_index = demand.node_index
    group by costs.series_index
),

ranked as (
    select
        *,
        -- Series of equal value share a class.
        (sum(value) over (order by value desc) - sum(value) over (partition by value))
        / nullif(sum(value) over (), 0) as share_above
    from sizes
)

select
    series_index,
    mean_demand,
    case
        when share_above < {{ top_of.A }} then 'A'
        when share_above < {{ top_of.B }} then 'B'
        else 'C'
    end as abc_class
from ranked
