{# The series that make the first 80% of the last year's value are A, and the next 15% are B. #}
{% set top_of = {'A': 0.8, 'B': 0.95} %}
{% set year = periods_in('year') %}

-- Demand has its outliers capped, so one typo cannot push every other series into class C.
with sold as (
    select
        node_index as series_index,
        avg(reviewed_demand) as mean_demand,
        sum(reviewed_demand) filter (period_index > {{ last_period() }} - {{ year }}) as last_year
    from {{ ref('shelfcast', 'feat_demand') }}
    group by node_index
),

coming as (
    select series_index, avg(nullif(forecast, 0)) as mean_demand
    from {{ ref('shelfcast', 'int_final_forecasts') }}
    group by series_index
),

sizes as (
    select
        series_index,
        coalesce(sold.mean_demand, coming.mean_demand, 0) as mean_demand,
        {{ 'costs.unit_price' if setting('measure') == 'units' else 1 }} as price,
        coalesce(sold.last_year, 0) * price as sold_value,
        -- A series that has not sold is placed by a year of its forecast, and displaces no other.
        if(sold.mean_demand is null, coalesce(coming.mean_demand, 0) * {{ year }} * price, sold_value) as value
    from {{ ref('shelfcast', 'int_series_costs') }} as costs
    left join sold using (series_index)
    left join coming using (series_index)
),

ranked as (
    select
        *,
        -- Series of equal value share a class.
        (sum(sold_value) over (order by value desc) - sum(sold_value) over (partition by value))
        / nullif(sum(sold_value) over (), 0) as share_above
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
