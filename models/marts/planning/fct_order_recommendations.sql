select * exclude (series_index, is_warehouse) from {{ ref('shelfcast', 'int_orders') }}
where not is_warehouse
