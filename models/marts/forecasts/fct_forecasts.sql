{{ config(materialized='replaced_view') }}

select labels.* exclude (series_index), final.* exclude (series_index)
from {{ ref('shelfcast', 'int_final_forecasts') }} as final
inner join {{ series_labels() }} as labels using (series_index)
