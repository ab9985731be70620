{{ config(materialized='replaced_view') }}

select
    * exclude (
        series_index, is_warehouse, supplied_by, transfer_quantity, moved_in_units, moved_out_units,
        {{ purchase_columns() }}
    )
    rename (store_id as warehouse_id)
from {{ order_lines() }}
where is_warehouse
