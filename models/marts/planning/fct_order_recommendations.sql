{{ config(materialized='replaced_view') }}

select * exclude (series_index, is_warehouse, {{ purchase_columns() }})
from {{ order_lines() }}
where not is_warehouse
