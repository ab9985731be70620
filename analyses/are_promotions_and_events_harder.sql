select segment, member, point_count, wape, bias, coverage_80
from {{ ref('shelfcast', 'fct_accuracy_by_segment') }}
where forecaster = 'ensemble' and segment in ('promotion', 'event')
order by segment, member
