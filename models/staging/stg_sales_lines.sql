{{ config(materialized='replaced_view') }}

{% set most_value = setting('max_order_value') %}

{% set is_cancelled = is_listed('status', setting('exclude_statuses')) %}

-- A refund takes nothing back if all that it refunds was cancelled.
with never_sold as (
    select order_id, store_id, product_id
    from {{ ref('shelfcast', 'stg_order_lines') }}
    where {{ any_row(ref('shelfcast', 'stg_order_lines'), 'is_refund') }} and not is_refund and not is_duplicate
    group by all
    having bool_and(coalesce({{ is_cancelled }}, false))
),

lines as (
    select
        sales.file,
        sales.line,
        sales.date,
        sales.release_date,
        sales.order_id,
        sales.product_id,
        sales.category,
        sales.units,
        sales.unit,
        sales.product_name,
        sales.store_name,
        orders.is_refund and never_sold.order_id is not null as refunds_nothing,
        orders.is_duplicate,
        orders.order_value,
        {% for column in ['store_id', 'region', 'channel', 'status'] %}
            coalesce(orders.{{ column }}, sales.{{ column }}) as {{ column }},
        {% endfor %}
        coalesce(sales.revenue, sales.units * sales.price - coalesce(sales.line_discount, 0)) as revenue
    from {{ superseded('sales') }} as sales
    left join {{ ref('shelfcast', 'stg_order_lines') }} as orders
        on sales.file = orders.file and sales.line = orders.line
    left join never_sold
        on orders.order_id = never_sold.order_id
            and orders.store_id is not distinct from never_sold.store_id
            and orders.product_id is not distinct from never_sold.product_id
)

select
    lines.file,
    lines.line,
    lines.date,
    lines.release_date,
    lines.order_id,
    lines.unit,
    nullif(lines.product_name, '') as product_name,
    nullif(lines.store_name, '') as store_name,
    {% for key in all_keys() %}
        coalesce(nullif(lines.{{ key }}, ''), {{ looked_up(key) }}, {{ blank_key(key) }}) as {{ key }},
    {% endfor %}
    -- Decimals sum exactly, whatever order the threads finish in.
    lines.units::decimal(18, 4) as units,
    lines.revenue::decimal(18, 4) as revenue,
    case
        when lines.is_duplicate then 'duplicate'
        when lines.refunds_nothing or {{ is_cancelled }} then 'status'
        when {{ is_listed('lines.channel', setting('exclude_channels')) }} then 'channel'
        when abs(coalesce(lines.order_value, lines.revenue)) > {{ "null" if most_value is none else most_value }}
            then 'order_value'
        when lines.date > {{ as_of_date() }} then 'after_as_of'
    end as excluded_by
from lines
left join {{ ref('shelfcast', 'stg_stores') }} as stores on lines.store_id = stores.store_id
left join {{ ref('shelfcast', 'stg_products') }} as products on lines.product_id = products.product_id
