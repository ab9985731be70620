select
    cluster_id::integer as cluster_id,
    count(*) filter (kind = 'store') as store_count,
    max(silhouette) as silhouette,
    avg(distance) as mean_distance
from {{ ref('shelfcast', 'store_clustering') }}
group by cluster_id
