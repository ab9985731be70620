{# The series that make the first 80% of the last year's value are A, and the next 15% are B. #}
{% set top_of = {'A': 0.8, 'B': 0.95} %}
{# A series is sold by weight if over this share of its sales are fractions. One stray fraction is not enough. #}
{% set fraction_share = 0.2 %}
{% set year, quarter = periods_in('year'), window_of('quarter') %}

-- Demand has its outliers capped, so one typo cannot push every other series into class C.
with demand as (
    select
        node_index as series_index,
        avg(reviewed_demand) as mean_demand,
        sum(reviewed_demand) filter (period_index > {{ last_period() }} - {{ year }}) as last_year
    from {{ ref('shelfcast', 'feat_demand') }}
    group by node_index
),

sold as (
    select
        series_index,
        coalesce(bool_and(actual % 1 = 0), true) as is_whole,
        count_if(actual % 1 != 0) > {{ fraction_share }} * count_if(actual != 0) as is_by_weight,
        -- The newest quarter is left out if it can be, because a fault of the export would lie there.
        greatest(coalesce(
            avg(actual) filter (periods_ago between {{ quarter }} and {{ year + quarter - 1 }}),
            avg(actual) filter (periods_ago < {{ quarter }})
        ), 0) as usual_sales
    from (select *, {{ last_period() }} - period_index as periods_ago from {{ ref('shelfcast', 'int_series_sales') }})
    group by series_index
),

coming as (
    select
        series_index,
        avg(nullif(forecast, 0)) as mean_demand,
        sum(final_forecast) as final_forecast,
        sum(final_forecast) filter (horizon = 1) as first_forecast
    from {{ ref('shelfcast', 'int_final_forecasts') }}
    group by series_index
),

planned as (
    select series_index, sum(greatest(plans + events, 0)) as planned_lift
    from {{ output_of('forecast', 'effects') }}
    group by series_index
),

prices as (
    select
        series_index,
        round({{ weighted_mean('coalesce(unit_price, price_paid, ' ~ usual_price() ~ ')', 'units_sold') }}, 6)
            as unit_price
    from {{ ref('shelfcast', 'int_series_products') }}
    left join {{ ref('shelfcast', 'stg_products') }} using (product_id)
    where is_stocked
    group by series_index
),

sizes as (
    select
        series_index,
        coalesce(demand.mean_demand, coming.mean_demand, 0) as mean_demand,
        coming.final_forecast,
        coming.first_forecast,
        prices.unit_price,
        {% if setting('measure') == 'units' %}
            coalesce(prices.unit_price, median(prices.unit_price) over (), 1) as price,
        {% else %}
            1 as price,
        {% endif %}
        coalesce(demand.last_year, 0) * price as sold_value,
        -- A series that has not sold is placed by a year of its forecast, and displaces no other.
        if(demand.mean_demand is null, coalesce(coming.mean_demand, 0) * {{ year }} * price, sold_value) as value
    from prices
    left join demand using (series_index)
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
    usual_sales,
    final_forecast,
    first_forecast,
    coalesce(planned_lift, 0) as planned_lift,
    unit_price,
    case
        when share_above < {{ top_of.A }} then 'A'
        when share_above < {{ top_of.B }} then 'B'
        else 'C'
    end as abc_class,
    coalesce(is_whole, bool_and(is_whole) over ()) as is_whole,
    coalesce(is_by_weight, false) as is_by_weight
from ranked
left join sold using (series_index)
left join planned using (series_index)
order by series_index
