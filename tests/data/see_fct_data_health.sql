{{ config(severity='warn') }}

select * from {{ ref('shelfcast', 'fct_data_health') }}
where severity != 'info'
