-- This run's own rows are added at the end of the build, once it is known to be green.
select * exclude (is_current_kind)
from {{ ref('shelfcast', 'int_stored_forecasts') }}
