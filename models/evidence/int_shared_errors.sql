{{ config(materialized='view') }}

-- Forecasters are compared only where all of them made a forecast.
select * from {{ ref('shelfcast', 'int_scored_errors') }}
where is_shared
