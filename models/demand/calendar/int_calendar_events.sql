with problems as (
    select name as message from {{ ref('shelfcast', 'event_days') }}
    where source = 'error'
),

events as (
    select distinct days.period_index, days.day, event_days.name, event_days.source
    from {{ ref('shelfcast', 'event_days') }} as event_days
    inner join {{ ref('shelfcast', 'int_days') }} as days on event_days.day = days.day
    -- The others reach their own stores as events, through int_driver_rows.
    where event_days.calendar is null
),

names as (
    select name, 'holiday__' || {{ column_name_for('name') }} as column_name
    from (select distinct name from events)
)

select * from events
inner join names using (name)
{{ stop_on('problems', 'name') }}
