with problems as (
    select replace({{ text_literal(newer_history_message('this warehouse', '?')) }}, '?', version::varchar) as message
    from {{ source('shelfcast_history', 'format') }}
    where version > {{ history_format() }}
)

select settings
from {{ ref('shelfcast', 'settings_check') }}
{{ stop_on('problems', 'settings') }}
