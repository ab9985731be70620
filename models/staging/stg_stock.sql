-- A file of several counts gives only its newest for each set of keys.
with newest as (
    select *
    from {{ superseded('stock') }}
    qualify coalesce(counted_on = max(counted_on) over (partition by {{ key_columns() }}, supersessions), true)
)

select
    row_number() over (order by file, line) as stock_id,
    file,
    line,
    {{ scope_columns() }},
    on_hand,
    greatest(on_order, 0) as on_order,
    counted_on,
    expires_on,
    nullif(supplier, '') as supplier,
    {{ order_terms(['lead_time', 'pack_size', 'min_order', 'service_level']) }},
    least(on_hand, on_order) < 0 as was_negative,
    supersessions
from newest
