{{ config(severity='warn') }}

select * from {{ ref('shelfcast', 'fct_alerts') }}
