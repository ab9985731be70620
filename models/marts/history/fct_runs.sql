{{ config(materialized='replaced_view') }}

-- depends_on: {{ ref('shelfcast', 'checked_settings') }}
select * exclude (findings, inputs) from {{ source('shelfcast_history', 'runs') }}
where is_demo = {{ is_demo() }}
