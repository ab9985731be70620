{% set unused_deliveries = [
    (
        'unmatched', '# [delivery matches no series, and was|deliveries match no series, and were] not counted',
        'Give every series key, spelt as the sales do.'
    ),
    ('negative', '# [delivery has|deliveries have] negative units, and [was|were] not counted', 'Correct [it|them].'),
    (
        'overdue',
        '# [delivery was|deliveries were] due before the stock was counted, and [counts|count] only as part of on_order',
        'Give [it|each] its new date, or remove it if it has arrived.'
    ),
] %}

{# A gap between the service asked for and reached is told if it is this wide, and two standard errors. #}
{% set least_gap = 0.03 %}
{# A correction is told from these sizes. #}
{% set least_bias, least_widening = 0.01, 0.1 %}

with service as (
    select
        round(service_level, 3) as asked,
        count(*) as series_count,
        sum(cycle_service_level * cycle_count) / sum(cycle_count) as reached,
        greatest({{ least_gap }}, 2 * sqrt(asked * (1 - asked) / sum(cycle_count))) as tolerance,
        format('asked for {:.0f}%, reached {:.0f}%', 100 * asked, 100 * reached) as comparison
    from {{ ref('shelfcast', 'int_replay_results') }}
    where
        not is_warehouse and forecaster = 'ensemble' and policy = 'recommended'
        and service_level is not null and cycle_count > 0 and {{ has_stock_input() }}
        and series_index not in {{ series_with_bad_sales() }}
    group by asked
)

{% call finding(
    'negative_stock', 'warning',
    says='# stock [row has|rows have] a negative figure',
    fix='Recount. A row is set against the others of its series, and a total below zero is taken as zero.',
    advice='Have [it|them] counted again.'
) %}
    select {{ file_and_line() }} as subject, 1 as size
    from {{ ref('shelfcast', 'int_stock_rows') }} where was_negative
{% endcall %}
union all
{% call finding(
    'older_counts', 'info',
    says='# stock [row was|rows were] left out, because the same keys have a later count',
    fix='Nothing, unless they are separate bins. Then add them up in the export.'
) %}
    select {{ file_and_line() }} as subject, 1 as size
    from {{ readable_rows('stock') }}
    anti join {{ ref('shelfcast', 'stg_stock') }} using (file, line)
{% endcall %}
union all
{% call finding(
    'receipts_unknown', 'warning',
    says='# stock [count is|counts are] older than the sales, and with no deliveries input nothing is taken '
    ~ 'to have arrived since',
    fix='Give deliveries, with those that have arrived, or a newer count. Otherwise the orders may be too large.',
    advice='If goods have come in since, the orders are too large. Ask for a newer count.'
) %}
    select file || ', counted on ' || counted_on as subject, count(*) as size
    from {{ ref('shelfcast', 'int_stock_rows') }}
    anti join {{ ref('shelfcast', 'int_withheld_orders') }} using (series_index)
    where
        counted_on < {{ sales_end() }}
        and not exists (select 1 from {{ ref('shelfcast', 'stg_input_rows') }} where input = 'deliveries')
    group by subject
{% endcall %}
union all
{% call finding(
    'unmatched_stock', 'warning',
    says='# stock [row matches|rows match] no series',
    fix='Give every series key, spelt as the sales do.'
) %}
    select {{ file_and_line() }} as subject, 1 as size
    from {{ ref('shelfcast', 'int_stock_rows') }} where series_index is null
{% endcall %}
union all
{% call finding(
    'unusable_terms', 'warning',
    says='# [term|terms] of ordering cannot be used, so the default took [its|their] place',
    fix='Correct [it|each], or leave it blank.'
) %}
    select {{ file_and_line() }} || ': ' || bad_terms as subject, 1 as size
    from (
        select file, line, bad_terms from {{ ref('shelfcast', 'stg_products') }}
        union all
        select file, line, bad_terms from {{ ref('shelfcast', 'stg_stock') }}
        union all
        select file, line, bad_terms from {{ ref('shelfcast', 'stg_stores') }}
        union all
        select file, line, bad_terms from {{ ref('shelfcast', 'stg_suppliers') }}
        union all
        select file, line, reason from {{ ref('shelfcast', 'stg_input_rows') }}
        where outcome = 'read' and input in ('products', 'stock', 'stores', 'suppliers')
    )
    where bad_terms is not null
{% endcall %}
{% for status, says, fix in unused_deliveries %}
union all
{% call finding(status ~ '_deliveries', 'warning', says=says, fix=fix) %}
    select {{ file_and_line() }} as subject, 1 as size
    from {{ ref('shelfcast', 'int_deliveries') }} where status = '{{ status }}'
{% endcall %}
{% endfor %}
union all
{% call finding(
    'deliveries_without_stock', 'warning',
    says='# [delivery is|deliveries are] for a series that has no stock count, and so no order',
    fix='Add the series to stock, with an on_hand of 0 if it has none.'
) %}
    select {{ file_and_line() }} as subject, 1 as size
    from {{ ref('shelfcast', 'int_deliveries') }}
    anti join {{ ref('shelfcast', 'int_stock_rows') }} using (series_index)
    where status = 'expected' and series_index not in (
        select series_index from {{ ref('shelfcast', 'int_stock_faults') }}
    )
{% endcall %}
union all
{% call finding(
    'forecast_extended', 'info',
    says='# [period past the horizon was|periods past the horizon were] forecast for the orders alone, to '
    ~ 'cover review period + lead time',
    fix='Nothing, if the plans reach that far. Raise horizon to see those forecasts and their accuracy.'
) %}
    select 'horizon {{ setting("horizon") }}' as subject, max(extended_periods) as size
    from {{ ref('shelfcast', 'order_plan') }}
{% endcall %}
union all
{% call finding(
    'service_level_missed', 'warning',
    says='Replayed through past sales, the orders of # series ran out more often than the service level allows',
    fix='Add the plans that move their sales, order fresh goods more often, raise any budget, or ask for more. '
    ~ 'fct_inventory_performance has each series.',
    advice='Expect some more stock-outs than you asked for. Tell your data team of any promotions or events '
    ~ 'that the forecast was not given.'
) %}
    select comparison as subject, series_count as size from service where reached < asked - tolerance
{% endcall %}
union all
{% call finding(
    'service_level_exceeded', 'warning',
    says='Replayed through past sales, the orders of # series ran out less often than the service level allows',
    fix='Nothing, if packs, minimums or slow sales explain it. Otherwise a lower service_level would free stock.'
) %}
    select comparison as subject, series_count as size from service where reached > asked + tolerance
{% endcall %}
union all
{% call finding(
    'orders_corrected', 'info',
    says='The orders of # series allow for how the forecast fared when they were replayed',
    fix='Nothing. The correction is part of their safety_stock, and the forecast itself is as it was.'
) %}
    select
        format('demand {:+.0f}%, and its usual spread {:+.0f}%', 100 * (max(bias) - 1), 100 * (median(spread) - 1))
            as subject,
        count(*) as size
    from {{ ref('shelfcast', 'stock_simulation') }}
    where kind = 'correction' and {{ has_stock_input() }}
    having abs(max(bias) - 1) >= {{ least_bias }} or abs(median(spread) - 1) >= {{ least_widening }}
{% endcall %}
union all
{% call finding(
    'replenishment_left_out', 'warning',
    says='The measure is not units, so the stock simulation, costs and orders were left out',
    fix='Set measure to units to get them.'
) %}
    select '{{ setting("measure") }}' as subject, {{ (setting('measure') != 'units') | int }} as size
{% endcall %}
