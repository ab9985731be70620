-- `shelfcast init` runs this file too, so it uses no other macro.
-- What a line inherits from its order. Tills reuse order numbers, so an order is one store's on one day.
with placed as (
    select
        *,
        coalesce(
            last(nullif(store_id, '') ignore nulls) over (partition by file, order_id, date order by line),
            store_id
        ) as order_store_id,
        coalesce(revenue, units * price - coalesce(line_discount, 0)) as line_value,
        max(date) over (partition by file) as file_ends_on
    from {{ superseded('sales') }}
    where order_id != ''
),

numbered as (
    select
        *,
        coalesce(line_id, '') != '' and row_number() over copies > 1 as is_duplicate,
        first(file) over copies as counted_file
    from placed
    -- As with files that overlap, the copy that was exported last counts.
    window copies as (
        partition by order_id, date, order_store_id, line_id order by file_ends_on desc, file desc, line desc
    )
)

select
    file,
    line,
    order_store_id as store_id,
    order_id,
    product_id,
    coalesce(units, line_value) < 0 as is_refund,
    is_duplicate,
    counted_file,
    {% for column in ['status', 'channel', 'region'] %}
        coalesce(
            nullif({{ column }}, ''),
            arg_min(nullif({{ column }}, ''), (is_duplicate, file, line)) over whole_order,
            {{ column }}
        ) as {{ column }},
    {% endfor %}
    sum(line_value::decimal(18, 4)) filter (not is_duplicate) over whole_order as order_value
from numbered
window whole_order as (partition by order_id, date, order_store_id)
