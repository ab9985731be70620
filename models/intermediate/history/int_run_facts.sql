select
    (select min(period_start) from {{ ref('int_periods') }}) as first_period,
    (select max(origin) from {{ ref('int_folds') }}) as origin,
    (select count(*) from {{ ref('int_series') }}) as series_count,
    (select settings from {{ ref('checked_settings') }}) as settings,
    versions
from {{ ref('publisher') }}
