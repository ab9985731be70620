{{ config(materialized='replaced_view') }}

{% set most_value = setting('max_order_value') %}

with lines as (
    select
        sales.file,
        sales.line,
        sales.date,
        sales.release_date,
        sales.order_id,
        sales.product_id,
        sales.category,
        sales.units,
        orders.is_duplicate,
        orders.order_value,
        {% for column in ['store_id', 'region', 'channel', 'status'] %}
            coalesce(orders.{{ column }}, sales.{{ column }}) as {{ column }},
        {% endfor %}
        coalesce(sales.revenue, sales.units * sales.price - coalesce(sales.line_discount, 0)) as revenue
    from {{ superseded('sales') }} as sales
    left join {{ ref('shelfcast', 'stg_order_lines') }} as orders
        on sales.file = orders.file and sales.line = orders.line
)

select
    lines.file,
    lines.line,
    lines.date,
    lines.release_date,
    lines.order_id,
    {% for key in all_keys() %}
        coalesce(nullif(lines.{{ key }}, ''), {{ looked_up(key) }}, {{ blank_key(key) }}) as {{ key }},
    {% endfor %}
    -- Decimals sum exactly, whatever order the threads finish in.
    lines.units::decimal(18, 4) as units,
    lines.revenue::decimal(18, 4) as revenue,
    case
        when lines.is_duplicate then 'duplicate'
        when {{ is_listed('lines.status', setting('exclude_statuses')) }} then 'status'
        when {{ is_listed('lines.channel', setting('exclude_channels')) }} then 'channel'
        when abs(coalesce(lines.order_value, lines.revenue)) > {{ "null" if most_value is none else most_value }}
            then 'order_value'
        when lines.date > {{ as_of_date() }} then 'after_as_of'
    end as excluded_by
from lines
left join {{ ref('shelfcast', 'stg_stores') }} as stores on lines.store_id = stores.store_id
left join {{ ref('shelfcast', 'stg_products') }} as products on lines.product_id = products.product_id
