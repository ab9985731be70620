with problems as (
    select problem as message from {{ ref('shelfcast', 'settings_check') }}
    where problem is not null

    union all

    select
        'The forecast history in this warehouse has format ' || version || ', and this Shelfcast '
        || 'reads format {{ history_format() }}. Nothing was changed. Upgrade Shelfcast.' as message
    from {{ source('shelfcast_history', 'format') }}
    where version > {{ history_format() }}
)

select settings
from {{ ref('shelfcast', 'settings_check') }}
{{ stop_on('problems', 'settings') }}
