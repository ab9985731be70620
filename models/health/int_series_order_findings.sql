{# A series is named if luck alone would give so many stock-outs less often than this. #}
{% set chance_of_bad_luck = 0.005 %}
{# An order that rounding has raised to this many times the demand at risk deserves a look. #}
{% set times_demand = 3 %}
{# Waste is heavy from this share of an order. #}
{% set heavy_share = 0.2 %}

with replayed as (
    select
        series_index,
        service_level,
        cycle_count::integer as cycles,
        round(cycle_count * (1 - cycle_service_level))::integer as stockouts
    from {{ ref('shelfcast', 'int_replay_results') }}
    where
        not is_warehouse and forecaster = 'ensemble' and policy = 'recommended'
        and cycle_service_level < service_level and {{ has_stock_input() }}
),

outcomes as (
    select *, unnest(range(stockouts, cycles + 1)) as as_many
    from replayed
),

of_service as (
    select
        series_index,
        'short_of_service' as finding,
        (select min(review_index) from {{ ref('shelfcast', 'int_reviews') }}) as first_index,
        {{ last_period() }} as last_index,
        format(
            'Replayed, its orders ran out in {} of {} cycles, where a service level of {:.0f}% was asked for.',
            stockouts, cycles, 100 * service_level
        ) as reason
    from outcomes
    group by series_index, service_level, cycles, stockouts
    -- The binomial chance of at least that many.
    having
        sum(exp(
            lgamma(cycles + 1) - lgamma(as_many + 1) - lgamma(cycles - as_many + 1)
            + as_many * ln(1 - service_level) + (cycles - as_many) * ln(service_level)
        )) < {{ chance_of_bad_luck }}
),

orders as (
    select orders.*, plan.in_lots, plan.days_without_stock, terms.shelf_life
    from {{ ref('shelfcast', 'int_orders') }} as orders
    inner join {{ ref('shelfcast', 'order_plan') }} as plan using (series_index)
    inner join {{ ref('shelfcast', 'int_series_terms') }} as terms using (series_index)
),

of_orders as (
    select
        series_index,
        if(in_lots < needed_units, 'order_rounded_down', 'order_rounded_up') as finding,
        format(
            'It needs {:,.10g} units, but packs of {:,.10g} and a minimum of {:,} make the order {:,.10g}.',
            round(needed_units, 2), exact_pack_size, min_order, in_lots
        ) as reason
    from orders
    where
        in_lots = 0 and needed_units >= 1
        or in_lots > {{ times_demand }} * greatest(order_up_to, needed_units, 1)

    union all

    select
        series_index,
        'heavy_waste' as finding,
        format(
            'At a service level of {:.0f}%, about {:,.10g} of the {:,.10g} ordered will expire, or {:.0f}%.',
            100 * service_level, round(expected_waste_units, 1), exact_order_quantity,
            100 * expected_waste_units / exact_order_quantity
        ) as reason
    from orders
    where isfinite(shelf_life) and expected_waste_units > {{ heavy_share }} * exact_order_quantity

    union all

    select
        series_index,
        'expires_between_orders' as finding,
        format(
            'It keeps for {:.0f} days, which leaves {} with nothing to sell before the next order arrives.',
            shelf_life, days_without_stock
        ) as reason
    from orders
    where days_without_stock > 0 and expected_demand > 0 and {{ has_stock_input() }}

    union all

    select
        series_index,
        if(launches.is_planned, 'launch_not_counted', 'not_counted') as finding,
        format('It has no stock count, and so no order. With no stock, it would need up to {:,.0f}.', order_up_to)
            as reason
    from orders
    left join {{ ref('shelfcast', 'int_launches') }} as launches using (series_index)
    where on_hand is null and withheld_for is null and not is_warehouse and order_up_to >= 1 and {{ has_stock_input() }}
)

select *, last_index - first_index + 1 as period_count from of_service
union all by name
select *, {{ last_period() }} + 1 as first_index, {{ last_period() }} + 1 as last_index, 1 as period_count
from of_orders
