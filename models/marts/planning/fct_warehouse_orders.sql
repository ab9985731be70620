select * exclude (series_index, is_warehouse, supplied_by, transfer_quantity) rename (store_id as warehouse_id)
from {{ ref('shelfcast', 'int_orders') }}
where is_warehouse
