{{ config(materialized='replaced_view') }}

select
    points.series_id,
    {{ key_columns('points') }},
    {{ add_periods(last_period('period_start'), 'projected.horizon') }} as period_start,
    projected.* exclude (series_index)
from {{ output_of('orders', 'projection') }} as projected
inner join {{ ref('shelfcast', 'int_stock_points') }} as points using (series_index)
where not points.is_warehouse
