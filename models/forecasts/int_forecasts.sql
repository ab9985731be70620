{{ config(materialized='view') }}

select * exclude (kind) from {{ ref('shelfcast', 'int_ensemble_rows') }}
where kind = 'forecast'
