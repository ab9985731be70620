select cluster_id, count(*) as store_count, any_value(silhouette) as silhouette, avg(distance) as mean_distance
from {{ output_of('store_clustering', 'clustered_stores') }}
inner join {{ output_of('store_clustering', 'clusters') }} using (cluster_id)
group by cluster_id
