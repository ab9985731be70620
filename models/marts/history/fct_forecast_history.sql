{{ config(materialized='replaced_view') }}

select * exclude (is_current_kind)
from {{ ref('shelfcast', 'int_stored_forecasts') }}
