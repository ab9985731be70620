with scores as (
    {{ accuracy_by(ref('shelfcast', 'int_outside_errors'), ['series_index']) }}
)

select series.series_id, scores.* exclude (series_index, series_count)
from scores
inner join {{ ref('shelfcast', 'int_series') }} as series using (series_index)
