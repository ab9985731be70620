{% set unused_deliveries = [
    ('unmatched', 'deliveries match no series, and were not counted', 'Give every series key, spelt as the sales do.'),
    ('negative', 'deliveries have negative units, and were not counted', 'Correct them.'),
    (
        'overdue', 'deliveries were due before the stock was counted, and count only if on_order includes them',
        'Give each its new date, or remove it if it has arrived.'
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
        and service_level is not null and cycle_count > 0
        and series_index not in {{ series_with_bad_sales() }}
    group by asked
)

{% call finding(
    'negative_stock', 'warning',
    counted='stock rows have a negative figure',
    fix='Recount. It was set against the other rows of its series, and a total below zero was taken as zero.'
) %}
    select file || ', line ' || line as subject, 1 as size
    from {{ ref('shelfcast', 'int_stock_rows') }} where was_negative
{% endcall %}
union all
{% call finding(
    'older_counts', 'info',
    counted='stock rows were left out, because the same keys have a later count',
    fix='Nothing, unless they are separate bins. Then add them up in the export.'
) %}
    select file || ', line ' || line as subject, 1 as size
    from {{ readable_rows('stock') }}
    anti join {{ ref('shelfcast', 'stg_stock') }} using (file, line)
{% endcall %}
union all
{% call finding(
    'receipts_unknown', 'warning',
    counted='stock counts are older than the sales, and with no deliveries input nothing is taken to have arrived since',
    fix='Give deliveries, with those that have arrived, or a newer count. Otherwise the orders may be too large.'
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
    counted='stock rows match no series',
    fix='Give every series key, spelt as the sales do.'
) %}
    select file || ', line ' || line as subject, 1 as size
    from {{ ref('shelfcast', 'int_stock_rows') }} where series_index is null
{% endcall %}
union all
{% call finding(
    'unusable_terms', 'warning',
    counted='rows have a term that cannot be used, so the default was',
    fix='Correct it, or leave it blank.'
) %}
    select file || ', line ' || line || ': ' || bad_terms as subject, 1 as size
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
{% for status, counted, fix in unused_deliveries %}
union all
{% call finding(status ~ '_deliveries', 'warning', counted=counted, fix=fix) %}
    select file || ', line ' || line as subject, 1 as size
    from {{ ref('shelfcast', 'int_deliveries') }} where status = '{{ status }}'
{% endcall %}
{% endfor %}
union all
{% call finding(
    'deliveries_without_stock', 'warning',
    counted='deliveries are for a series that the stock input does not list, so it has no order quantity',
    fix='Add the series to stock, with an on_hand of 0 if it has none.'
) %}
    select file || ', line ' || line as subject, 1 as size
    from {{ ref('shelfcast', 'int_deliveries') }}
    anti join {{ ref('shelfcast', 'int_stock_rows') }} using (series_index)
    where status = 'expected' and series_index not in (
        select series_index from {{ ref('shelfcast', 'int_stock_faults') }}
    )
{% endcall %}
union all
{% call finding(
    'forecast_extended', 'info',
    counted='periods past the horizon were forecast for the orders alone, to cover review period + lead time',
    fix='Nothing, if the plans reach that far. Raise horizon to see those forecasts and their accuracy.'
) %}
    select 'horizon {{ setting("horizon") }}' as subject, max(extended_periods) as size
    from {{ ref('shelfcast', 'order_plan') }}
{% endcall %}
union all
{% call finding(
    'service_level_missed', 'warning',
    counted='series, taken together, fell short of their service level when the recommended orders were replayed',
    fix='Add the plans that move their sales, order fresh goods more often, raise any budget, or ask for more. '
    ~ 'fct_inventory_performance has each series.'
) %}
    select comparison as subject, series_count as size from service where reached < asked - tolerance
{% endcall %}
union all
{% call finding(
    'service_level_exceeded', 'warning',
    counted='series, taken together, got more service than was asked for when the recommended orders were replayed',
    fix='Nothing, if packs, minimums or slow sales explain it. Otherwise a lower service_level would free stock.'
) %}
    select comparison as subject, series_count as size from service where reached > asked + tolerance
{% endcall %}
union all
{% call finding(
    'orders_corrected', 'info',
    counted='series have orders that allow for how the forecast fared when they were replayed',
    fix='Nothing. The correction is part of their safety_stock, and the forecast itself is as it was.'
) %}
    select
        format('demand {:+.0f}%, and its usual spread {:+.0f}%', 100 * (max(bias) - 1), 100 * (median(spread) - 1))
            as subject,
        count(*) as size
    from {{ ref('shelfcast', 'stock_simulation') }}
    where kind = 'correction'
    having abs(max(bias) - 1) >= {{ least_bias }} or abs(median(spread) - 1) >= {{ least_widening }}
{% endcall %}
union all
{% call finding(
    'replenishment_left_out', 'warning',
    counted='measure is not units, so the stock simulation, costs and orders were left out',
    fix='Set measure to units to get them.'
) %}
    select '{{ setting("measure") }}' as subject, {{ (setting('measure') != 'units') | int }} as size
{% endcall %}
