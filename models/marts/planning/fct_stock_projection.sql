{{ config(materialized='replaced_view') }}

select
    labels.* exclude (series_index),
    {{ add_periods(last_period('period_start'), 'projected.horizon') }} as period_start,
    projected.* exclude (series_index)
from {{ output_of('orders', 'projection') }} as projected
inner join {{ series_labels() }} as labels using (series_index)
