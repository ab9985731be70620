select points.cluster_id, periods.period_start, points.barycentre
from {{ output_of('store_clustering', 'barycentres') }} as points
inner join {{ ref('shelfcast', 'int_periods') }} as periods using (period_index)
