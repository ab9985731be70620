-- This run's own rows are added at the end of the build, once it is known to be green.
select *
from {{ source('shelfcast_history', 'orders') }}
inner join (select distinct series_id, run_id, was_live from {{ ref('shelfcast', 'int_stored_forecasts') }})
    using (series_id, run_id)
