select * from {{ ref('shelfcast', 'unaccounted_sales_rows') }}
