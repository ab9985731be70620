select * exclude (forecaster) from {{ ref('shelfcast', 'int_member_outputs') }}
where forecaster = 'linear' and kind not in ('guide', 'guide_fit')
