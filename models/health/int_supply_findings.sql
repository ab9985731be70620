{# A real lead time is told if it is off the stated one by over this share, and by over a day. #}
{% set lead_time_slack = 0.2 %}
{# An order that a minimum has raised to this many times its lines' targets deserves a look. #}
{% set times_target = 3 %}
{% set orders, terms = ref('shelfcast', 'int_orders'), ref('shelfcast', 'int_series_terms') %}
{% set stores, routes = ref('shelfcast', 'stg_stores'), ref('shelfcast', 'stg_supply_routes') %}
{% set receipts = ref('shelfcast', 'stg_receipts') %}

with purchases as (
    select
        concat_ws(' for ', coalesce(orders.supplier, 'No supplier'), orders.store_id) as purchase,
        max(terms.min_order_value) as minimum,
        sum(orders.order_value) as value,
        sum(orders.order_up_to * orders.unit_cost) as target_value,
        bool_or(orders.exact_order_quantity is not null and orders.unit_cost is null) as lacks_costs,
        sum(orders.exact_order_quantity) as units,
        sum(plan.added_units * orders.unit_cost) as added,
        sum(plan.left_out_units * orders.unit_cost) as left_out,
        count_if(plan.left_out_units > 0) as cut_lines,
        sum(orders.lost_to_budget_units) as lost_sales
    from {{ orders }} as orders
    inner join {{ terms }} as terms using (series_index)
    inner join {{ ref('shelfcast', 'order_plan') }} as plan using (series_index)
    where orders.supplied_by is null
    group by orders.supplier, orders.store_id
)

{% call finding(
    'unknown_warehouses', 'warning',
    says='# [store names|stores name] a warehouse that could not be used, so [it orders|they order] from suppliers',
    fix='List it in stores, spelt alike, and have store_id among the series_keys. If supplied_by means something else, '
    ~ 'set it to null in columns.'
) %}
    select {{ file_and_line() }} || ': ' || supplied_by as subject, 1 as size
    from {{ stores }}
    anti join {{ routes }} using (store_id)
    where supplied_by is not null and {{ setting('measure') == 'units' }}
{% endcall %}
union all
{% call finding(
    'transit_time_missing', 'warning',
    says='# [store has|stores have] a warehouse but no transit time, so what [it orders|they order] is taken '
    ~ 'to come at once',
    fix='Give transit_time or transit_time_days in stores.'
) %}
    select store_id as subject, 1 as size
    from {{ stores }}
    semi join {{ routes }} using (store_id)
    where supplied_by is not null and transit_time is null
{% endcall %}
union all
{% call finding(
    'warehouse_not_counted', 'warning',
    says='# [line of a warehouse has|lines of warehouses have] no stock count, and so no order and no transfers',
    fix='Add [it|them] to stock, with an on_hand of 0 where the warehouse has none.',
    advice='Have [it|them] counted, even where there is none.'
) %}
    select {{ keys_label() }} as subject, 1 as size
    from {{ orders }}
    where
        is_warehouse and on_hand is null and order_up_to > 0 and withheld_for is null and {{ has_stock_input() }}
{% endcall %}
union all
{% call finding(
    'warehouse_short', 'warning',
    says='A warehouse cannot send all that is needed today for # series',
    fix='Ask for an early delivery, or move stock between stores. transfer_quantity is each fair share.',
    advice='The pick lists share out what there is. Ask the supplier for an early delivery, or move stock '
    ~ 'between stores.'
) %}
    select
        format(
            '{} can send {:,.0f} of {:,.0f}',
            concat_ws(' / ', supplied_by, category, product_id), sum(transfer_quantity), sum(exact_order_quantity)
        ) as subject,
        count_if(transfer_quantity < exact_order_quantity) as size
    from {{ orders }}
    group by supplied_by, category, product_id
    having size > 0
{% endcall %}
union all
{% call finding(
    'unmatched_suppliers', 'warning',
    says='# [supplier has|suppliers have] terms or receipts, but no product or stock row names [it|them]',
    fix='Spell each as products does. Until then, its terms are not used.'
) %}
    select supplier as subject, 1 as size
    from (select supplier from {{ ref('shelfcast', 'stg_suppliers') }} union select supplier from {{ receipts }})
    anti join {{ ref('shelfcast', 'stg_products') }} using (supplier)
    anti join {{ ref('shelfcast', 'stg_stock') }} using (supplier)
    where supplier is not null
{% endcall %}
union all
{% call finding(
    'unusable_receipts', 'warning',
    says='# [receipt was|receipts were] left out of the lead times',
    fix='Give each a supplier or product, and a received_on that is no earlier than its ordered_on.'
) %}
    select {{ file_and_line() }} as subject, 1 as size
    from (
        select file, line from {{ receipts }} where days_taken < 0 or coalesce(supplier, product_id) is null
        union all
        select file, line from {{ ref('shelfcast', 'stg_input_rows') }}
        where input = 'receipts' and outcome = 'read' and reason not like '% is blank'
    )
{% endcall %}
union all
{% call finding(
    'lead_time_differs', 'warning',
    says='# [supplier does|suppliers do] not keep to the agreed lead time, and the orders allow for '
    ~ 'the real one',
    fix='Correct the terms, or take it up with the supplier.',
    advice='Take it up with the supplier, or have the terms corrected.'
) %}
    select
        format(
            '{} takes {:.0f} days on average and up to {}, where {:.0f} are stated',
            coalesce(supplier, 'An unnamed supplier'),
            avg(list_avg(lead_days)), max(lead_days[-1]), avg(stated_lead_time_days)
        ) as subject,
        1 as size
    from {{ terms }}
    where
        receipt_count is not null
        and abs(list_avg(lead_days) - stated_lead_time_days)
        > greatest(1, {{ lead_time_slack }} * stated_lead_time_days)
    group by supplier
{% endcall %}
union all
{% call finding(
    'orders_not_valued', 'warning',
    says='# purchase [order has|orders have] lines with no cost, so a minimum or the budget could not be kept to',
    fix='Give each product its unit_cost.',
    advice='Check the value before you send [it|them].'
) %}
    select purchase as subject, 1 as size
    from purchases
    where lacks_costs and units > 0 and (minimum > 0 or {{ setting('order_budget') is number }})
{% endcall %}
union all
{% call finding(
    'raised_to_minimum', 'info',
    says="# purchase [order was|orders were] raised to the supplier's minimum, with what will sell soonest",
    fix='Nothing. fct_order_reasons shows what was added to each line.'
) %}
    select format('{}, by {:,.0f}', purchase, added) as subject, 1 as size from purchases where added > 0
{% endcall %}
union all
{% call finding(
    'minimum_far_above_need', 'warning',
    says="# purchase [order was|orders were] raised to a minimum that is several times the stock to aim for",
    fix='Check min_order_value, give the supplier a longer review_period, or order its goods by cost.',
    advice='Ask the supplier for a smaller order, or wait if you can bear the lost sales.'
) %}
    select format('{}, from {:,.0f} to {:,.0f}', purchase, value - added, value) as subject, 1 as size
    from purchases
    where added > 0 and value > {{ times_target }} * target_value
{% endcall %}
union all
{% call finding(
    'below_minimum', 'warning',
    says="# purchase [order waits|orders wait] for the next review, as reaching the supplier's minimum would "
    ~ 'cost more than it saves',
    fix='Nothing, or ask the supplier to take a smaller order.',
    advice='Ask the supplier to take a smaller order, or let [it|them] wait.'
) %}
    select format('{} needs {:,.0f} of {:,.0f}', purchase, -added, minimum) as subject, 1 as size
    from purchases
    where added < 0
{% endcall %}
union all
{% call finding(
    'over_budget', 'warning',
    says='# order [line was|lines were] cut or left out to keep within the budget',
    fix='Raise order_budget if the sales are worth it. fct_order_reasons has each line, under budget.',
    advice='Ask for a larger budget if those sales are worth it.'
) %}
    select
        format(
            'goods worth {:,.0f} were left out, which will probably cost {:,.0f} units of sales',
            sum(left_out), sum(lost_sales)
        ) as subject,
        sum(cut_lines) as size
    from purchases
{% endcall %}
union all
{% call finding(
    'expired_stock', 'warning',
    says='# stock [count holds|counts hold] goods that are past their date, which were not counted on',
    fix='Take them off sale and out of the count, or correct expires_on.',
    advice='Take those goods off sale and out of the count.'
) %}
    select format('{} ({:,.0f} units)', {{ keys_label() }}, expired_units) as subject, 1 as size
    from {{ ref('shelfcast', 'int_series_stock') }}
    inner join {{ ref('shelfcast', 'int_stock_points') }} using (series_index)
    where expired_units > 0
{% endcall %}
