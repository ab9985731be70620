{% set horizon = setting('horizon') %}
{% set review_period = setting('review_period') %}
{% set step = setting('backtest_step') or horizon %}
{% set products, stock = ref('shelfcast', 'stg_products'), ref('shelfcast', 'stg_stock') %}
{% set suppliers, routes = ref('shelfcast', 'stg_suppliers'), ref('shelfcast', 'stg_supply_routes') %}
{# The orders look as far as all but the very latest of a supplier's deliveries. #}
{% set share_arrived = 0.98 %}

-- How many periods past an origin the orders have to look. It is never less than the horizon.
with terms as (
    select lead_time, is_by_cost, shelf_life_days from {{ products }}
    union all by name
    select lead_time, is_by_cost from {{ stock }}
    union all by name
    select lead_time, review_period, order_days, min_order_value from {{ suppliers }}
    union all by name
    select {{ duration('null', 'least(quantile_disc(days_taken, ' ~ share_arrived ~ '), 3650)') }} as lead_time
    from {{ ref('shelfcast', 'stg_receipts') }}
    group by supplier
    union all by name
    select {{ usual_lead_time() }} as lead_time, {{ setting('service_level') == 'cost' }} as is_by_cost
),

spans as (
    select
        greatest(max(review_period), {{ review_period }})
        + if(count(order_days) > 0, 2 * {{ periods_in('cycle') }}, 0)
        -- Days count from the last sale, which can be late in the first period.
        + max(ceil(lead_time.length / {{ days_in_period() }} - 1e-9) + sign(lead_time.days)) as to_arrive,
        -- A warehouse's order has to last through its stores' cycle too.
        (
            select coalesce({{ review_period }} + ceil(max(transit_time.length) / {{ days_in_period() }}), 0)
            from {{ routes }}
        ) as to_stores,
        case
            when bool_or(is_by_cost) then {{ periods_in('quarter') }}
            when count(shelf_life_days) + count(min_order_value) > 0 then {{ periods_in('month') }}
            else 0
        end as of_leftovers,
        -- Reviews fall this many periods apart, or a multiple of that.
        if(count(review_period) + count(order_days) > 0, 1, {{ review_period }}) as review_step
    from terms
),

needs as (
    select
        -- Past a year, the forecast repeats itself.
        least(to_arrive + to_stores, {{ periods_in('year') }}) as at_risk,
        at_risk + of_leftovers as of_one_order,
        if(exists (select 1 from {{ stock }}), {{ horizon - 1 }} // review_step * review_step, 0) as last_scheduled,
        -- A replayed review can fall between two origins, and then uses the older forecast.
        if(
            {{ setting('backtest_folds') }} > 0,
            least({{ [step, horizon] | max }} - gcd({{ step }}, review_step), {{ periods_in('year') }}),
            0
        ) as oldest_forecast
    from spans
)

select
    at_risk::integer as at_risk,
    (of_one_order + last_scheduled)::integer as needed_today,
    greatest(
        {{ horizon }},
        if({{ setting('measure') == 'units' }}, of_one_order + greatest(oldest_forecast, last_scheduled), 0)
    )::integer as reach
from needs
