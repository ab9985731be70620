{% set horizon = setting('horizon') %}
{% set review_period = setting('review_period') %}
{% set step = setting('backtest_step') or horizon %}

-- How many periods past an origin the orders have to look. It is never less than the horizon.
with terms as (
    select lead_time, is_by_cost from {{ ref('shelfcast', 'stg_products') }}
    union all
    select lead_time, is_by_cost from {{ ref('shelfcast', 'stg_stock') }}
    union all
    select {{ setting('lead_time') }} as lead_time, {{ setting('service_level') == 'cost' }} as is_by_cost
),

needs as (
    select
        -- Past a year, the forecast repeats itself.
        least({{ review_period }} + max(lead_time), {{ periods_in('year') }}) as at_risk,
        -- Ordering for the least cost follows leftovers for another quarter.
        at_risk + if(bool_or(is_by_cost), {{ periods_in('quarter') }}, 0) as needed_today,
        -- A replayed review can fall between two origins, and then uses the older forecast.
        if(
            {{ setting('backtest_folds') }} > 0,
            least({{ [step, horizon] | max }} - gcd({{ step }}, {{ review_period }}), {{ periods_in('year') }}),
            0
        ) as oldest_forecast
    from terms
)

select
    at_risk::integer as at_risk,
    needed_today::integer as needed_today,
    greatest({{ horizon }}, if({{ setting('measure') == 'units' }}, needed_today + oldest_forecast, 0))::integer
        as reach
from needs
