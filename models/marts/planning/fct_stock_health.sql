{{ config(materialized='replaced_view') }}

{% set price = 'price' if 'price' in driver_columns(['plan']) else 'null::double' %}
{# A series' prices have varied enough if this many periods were this far under its usual price. #}
{% set fewest_deals, least_cut = 4, 0.05 %}

with health as (
    select * from {{ output_of('orders', 'health') }}
),

left_over as (
    select * from health
    where leftover_units >= 1 and action = 'write_off'
),

prices as (
    select
        node_index as series_index,
        1 - {{ price }} / quantile_cont({{ price }}, 0.75) over (partition by node_index) as cut
    from {{ ref('shelfcast', 'int_panel') }}
    where node_index in (select series_index from left_over) and demand is not null and {{ price }} > 0
),

responses as (
    select series_index, max(prices.cut) as deepest_cut, any_value(effects.value) as elasticity
    from prices
    inner join {{ output_of('forecast', 'figures') }} as effects using (series_index)
    where effects.measure = 'elasticity' and effects.term = 'plan__log_price' and effects.value is not null
    group by series_index
    having count_if(prices.cut >= {{ least_cut }}) >= {{ fewest_deals }}
),

-- In steps of 5%, and no deeper than it has been before.
tried as (
    select
        series_index,
        steps.percent / 100 as markdown,
        greatest(on_hand + on_order - leftover_units, 0) as sold_anyway,
        least(sold_anyway * (1 - markdown) ^ responses.elasticity, on_hand + on_order) as sold,
        sold * (1 - markdown) - sold_anyway as gain
    from left_over
    inner join responses using (series_index)
    inner join range(5, 100, 5) as steps (percent) on steps.percent / 100 <= responses.deepest_cut + 1e-6
),

best as (
    select series_index, arg_max(markdown, gain) as markdown, max(gain) as gain
    from tried
    where gain > 0
    group by series_index
)

select
    points.series_id,
    {{ key_columns('health') }},
    coalesce(points.is_warehouse, false) as is_warehouse,
    coalesce(health.shelf_category, series.category) as shelf_category,
    health.supplier,
    health.on_hand,
    health.on_order,
    health.unit_cost,
    round(health.on_hand * health.unit_cost, 2) as stock_value,
    health.daily_demand,
    health.cover_days,
    health.last_sold_on,
    health.stock_status,
    if(best.markdown is null, health.action, 'mark_down') as action,
    health.units_at_stake,
    health.money_at_stake,
    row_number() over (
        order by health.money_at_stake desc nulls last, health.units_at_stake desc, {{ key_columns('health') }}
    ) as place,
    health.units_at_risk,
    round(health.units_at_risk * health.unit_price, 2) as sales_at_risk,
    health.leftover_units,
    round(health.leftover_units * health.unit_cost, 2) as leftover_value,
    if(health.leftover_units >= 1, ceil(health.days_to_clear), null) as days_to_clear,
    best.markdown,
    round(best.gain * health.unit_price, 2) as markdown_gain,
    case
        when series_index not in (select series_index from left_over) or series_index is null then null
        when responses.series_index is null then 'Its prices have not varied enough to tell what a markdown would do.'
        when best.markdown is null then 'No markdown that it has had before would earn more.'
    end as markdown_note
from health
left join {{ ref('shelfcast', 'int_stock_points') }} as points using (series_index)
left join {{ ref('shelfcast', 'int_series') }} as series using (series_index)
left join responses using (series_index)
left join best using (series_index)
