{{ config(materialized='replaced_view') }}

select
    lines.series_id,
    {{ key_columns('lines') }},
    lines.is_warehouse,
    schedule.* exclude (series_index, unit_cost),
    if(lines.supplied_by is null, round(schedule.order_quantity * schedule.unit_cost, 2), null) as order_value,
    lines.supplier,
    lines.supplied_by
from {{ output_of('orders', 'schedule') }} as schedule
inner join {{ order_lines() }} as lines using (series_index)
