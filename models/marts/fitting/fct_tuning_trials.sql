select forecaster, tuning_group, trial, params, mase as p50_mase, seconds, is_chosen
from {{ ref('shelfcast', 'tuning') }}
where kind = 'trial'
