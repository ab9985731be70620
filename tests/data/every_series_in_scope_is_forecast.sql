select * from {{ ref('shelfcast', 'unforecast_series') }}
