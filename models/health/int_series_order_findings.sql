{# A series is named if luck alone would give so many stock-outs less often than this. #}
{% set chance_of_bad_luck = 0.005 %}
{# An order that rounding has raised to this many times the demand at risk deserves a look. #}
{% set times_demand = 3 %}

with replayed as (
    select
        series_index,
        service_level,
        cycle_count::integer as cycles,
        round(cycle_count * (1 - cycle_service_level))::integer as stockouts
    from {{ ref('shelfcast', 'stock_simulation') }}
    where
        kind = 'result' and forecaster = 'ensemble' and policy = 'recommended'
        and cycle_service_level < service_level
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

of_lots as (
    select
        series_index,
        if(order_quantity < needed_units, 'order_rounded_down', 'order_rounded_up') as finding,
        {{ last_period() }} + 1 as first_index,
        {{ last_period() }} + 1 as last_index,
        format(
            'It needs {:,.0f} units, but packs of {:,.0f} and a minimum of {:,.0f} make the order {:,.0f}.',
            needed_units, pack_size::double, min_order::double, order_quantity::double
        ) as reason
    from {{ ref('shelfcast', 'int_orders') }}
    where
        order_quantity = 0 and needed_units >= 1
        or order_quantity > {{ times_demand }} * greatest(order_up_to, needed_units, 1)
)

select *, last_index - first_index + 1 as period_count from of_service
union all
select *, 1 as period_count from of_lots
