{{ config(materialized='replaced_view') }}

{% set named_events = 30 %}

-- Plans, events, launches and signals in one shape.
with events as (
    select name, {{ key_columns() }}, start_date, end_date from {{ ref('shelfcast', 'stg_events') }}
    union all by name
    select local.name, stores.store_id, local.day as start_date, local.day as end_date
    from {{ ref('shelfcast', 'event_days') }} as local
    inner join {{ ref('shelfcast', 'int_store_calendars') }} as stores using (calendar)
),

event_names as (
    -- Rare names are learned together, so that a long list of one-offs stays cheap.
    select
        name,
        if(row_number() over (order by count(*) desc, name) <= {{ named_events }}, name, 'Other events') as label
    from events
    group by name
),

launches as (
    select launched_on as date, null::varchar as store_id, category, product_id
    from {{ ref('shelfcast', 'stg_products') }}
    where launched_on is not null
    union
    select release_date as date, store_id, category, product_id
    from {{ ref('shelfcast', 'stg_sales') }}
    where release_date is not null
),

combined as (
    -- A closure that comes as a signal is known only afterwards, so it is kept apart from planned ones.
    select
        if(name in ('is_open', 'in_stock'), 'availability', rtrim(input, 's')) as role,
        * exclude (input) replace (if(input = 'signals' and name = 'is_open', 'was_open', name) as name)
    from {{ ref('shelfcast', 'stg_drivers') }}

    union all by name

    select
        'event' as role,
        event_names.label as name,
        {{ key_columns('events') }},
        days.day as date,
        1 as value,
        'day' as row_grain,
        'mean' as aggregate
    from events
    inner join event_names using (name)
    inner join {{ ref('shelfcast', 'int_days') }} as days on days.day between events.start_date and events.end_date

    union all by name

    select
        'plan' as role,
        'introductions' as name,
        store_id,
        category,
        date,
        count(*) as value,
        'day' as row_grain,
        'sum' as aggregate
    from launches
    group by all
)

select
    * replace (coalesce(row_grain, {{ finest_sales_grain() }}) as row_grain),
    -- A key is null or has text, so the empty text marks its place.
    hash(concat_ws(
        chr(31), role, name,
        {% for key in all_keys() %}
            coalesce({{ key }}, ''){% if not loop.last %},{% endif %}
        {% endfor %}
    )) as scope_id
from combined
