select * exclude (forecaster) from {{ ref('shelfcast', 'int_member_outputs') }}
where forecaster = 'seasonal_naive'
