{{ config(materialized='replaced_view') }}

select * exclude (excluded_by)
from {{ ref('shelfcast', 'stg_sales_lines') }}
where excluded_by is null
