-- Error and interval coverage by horizon, beside the naive forecast's error.
select ours.horizon, ours.wape, naive.wape as naive_wape, ours.coverage_80, ours.coverage_90
from {{ ref('shelfcast', 'fct_accuracy_by_horizon') }} as ours
inner join {{ ref('shelfcast', 'fct_accuracy_by_horizon') }} as naive using (horizon)
where ours.forecaster = 'ensemble' and naive.forecaster = 'naive'
order by ours.horizon
