-- One ref for everything that a forecaster trains on. Python reads the relations named here.
select
    settings,
    {% for name in [
        'int_nodes', 'int_periods', 'int_folds', 'int_panel', 'int_drivers', 'int_calendar_events',
        'stg_stores', 'feat_activity', 'feat_origin', 'feat_target', 'feat_calendar'
    ] %}
        {{ text_literal(ref('shelfcast', name).render()) }} as {{ name }}{% if not loop.last %},{% endif %}
    {% endfor %}
from {{ ref('shelfcast', 'checked_settings') }}
