select series_id, level, member, place
from {{ ref('shelfcast', 'int_series_levels') }}
