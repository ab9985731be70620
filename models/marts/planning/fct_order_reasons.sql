{{ config(materialized='replaced_view') }}

select
    points.series_id,
    {{ key_columns('points') }},
    points.is_warehouse,
    reasons.* exclude (series_index, for_index),
    bundles.series_id as for_series_id,
    bundles.product_id as for_product_id
from {{ output_of('orders', 'reasons') }} as reasons
inner join {{ ref('shelfcast', 'int_stock_points') }} as points using (series_index)
left join {{ ref('shelfcast', 'int_stock_points') }} as bundles on reasons.for_index = bundles.series_index
