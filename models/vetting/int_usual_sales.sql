-- The newest quarter is left out if it can be, because a fault of the export would lie there.
select
    series_index,
    greatest(coalesce(
        avg(actual) filter (period_index <= {{ last_period() }} - {{ window_of('quarter') }}), avg(actual)
    ), 0) as usual_sales
from {{ ref('shelfcast', 'int_series_sales') }}
where period_index > {{ last_period() }} - {{ periods_in('year') + window_of('quarter') }}
group by series_index
