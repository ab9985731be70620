-- A series as the marts show it: keys that are not series keys are null.
select series_index, series_id, {{ series_key_columns('series') }}
from {{ ref('shelfcast', 'int_series') }} as series
