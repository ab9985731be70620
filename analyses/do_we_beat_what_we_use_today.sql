select forecaster, point_count, outside_wape, ensemble_wape, gain, verdict
from {{ ref('shelfcast', 'fct_outside_comparison') }}
order by gain
