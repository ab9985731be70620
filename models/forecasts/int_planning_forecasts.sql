{{ config(materialized='view') }}

select * exclude (kind, fold, period_index) from {{ ref('shelfcast', 'int_ensemble_rows') }}
where role != 'warmup'
