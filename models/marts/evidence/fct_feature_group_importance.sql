select forecaster, feature_group, sum(importance) as importance
from {{ ref('shelfcast', 'fct_feature_importance') }}
group by all
