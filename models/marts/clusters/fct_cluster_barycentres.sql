select points.cluster_id::integer as cluster_id, periods.period_start, points.barycentre
from {{ ref('shelfcast', 'store_clustering') }} as points
inner join {{ ref('shelfcast', 'int_periods') }} as periods using (period_index)
where points.kind = 'point'
