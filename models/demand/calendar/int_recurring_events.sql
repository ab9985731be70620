{# Each is tried on every series, so a long list is cut to those that come most often. #}
{% set most_events = 200 %}

-- The user's events that come more than once, each as a set of days on which a series might peak.
with listed as (
    select
        name,
        {{ keys_label('events') }} as scope,
        list(distinct days.day order by days.day) as days,
        count(distinct start_date) as times
    from {{ ref('shelfcast', 'stg_events') }} as events
    inner join {{ ref('shelfcast', 'int_days') }} as days on days.day between events.start_date and events.end_date
    group by all
    having times > 1
),

distinct_days as (
    select name, days, min(scope) as scope, max(times) as times
    from listed
    group by name, days
)

select
    name || if(count(*) over (partition by name) > 1, ' (' || scope || ')', '') as label,
    days
from distinct_days
order by times desc, label asc
limit {{ most_events }}
