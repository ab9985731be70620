{{ config(materialized='replaced_view') }}

select points.series_id, {{ key_columns('points') }}, points.is_warehouse, reasons.* exclude (series_index)
from {{ output_of('orders', 'reasons') }} as reasons
inner join {{ ref('shelfcast', 'int_stock_points') }} as points using (series_index)
