select * exclude (series_index) from {{ ref('shelfcast', 'int_orders') }}
