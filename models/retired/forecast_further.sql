select * exclude (forecaster) replace (if(kind = 'guide', 'forecast', 'fit') as kind)
from {{ ref('shelfcast', 'int_member_outputs') }}
where kind in ('guide', 'guide_fit')
