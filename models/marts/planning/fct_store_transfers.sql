{{ config(materialized='replaced_view') }}

select
    moves.order_number,
    givers.store_id as from_store_id,
    takers.store_id as to_store_id,
    givers.series_id as from_series_id,
    takers.series_id as to_series_id,
    takers.region,
    takers.channel,
    takers.category,
    takers.product_id,
    moves.order_date,
    moves.arrives_on,
    moves.units,
    moves.saving
from {{ output_of('orders', 'moves') }} as moves
inner join {{ ref('shelfcast', 'int_stock_points') }} as givers on moves.giver_index = givers.series_index
inner join {{ ref('shelfcast', 'int_stock_points') }} as takers on moves.series_index = takers.series_index
