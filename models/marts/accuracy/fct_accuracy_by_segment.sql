{% set segments = {
    'fold': 'errors.fold',
    'store_id': 'series.store_id',
    'region': 'series.region',
    'channel': 'series.channel',
    'category': 'series.category',
    'cluster': 'stores.cluster_id',
    'event': "if(periods.has_event, 'event', 'ordinary')",
    'promotion': "if(periods.is_promotion, 'promotion', 'ordinary')",
} %}

with periods as (
    select
        node_index as series_index,
        period_index,
        is_promotion,
        {% for column in driver_columns(['event']) %}
            {{ column }} > 0 or
        {% endfor %}
        period_index in (
            -- Pay week comes every month, and would leave few periods ordinary.
            select period_index from {{ ref('shelfcast', 'int_calendar_events') }} where name != 'Pay week'
        ) as has_event
    from {{ ref('shelfcast', 'int_panel') }}
    where period_index > (select min(origin_index) from {{ ref('shelfcast', 'int_folds') }} where role = 'scored')
),

{% for segment, member in segments.items() %}
    in_{{ segment }} as (
        select errors.*, {{ member }}::varchar as member
        from {{ ref('shelfcast', 'int_shared_errors') }} as errors
        {% if 'periods.' in member %}
            inner join periods using (series_index, period_index)
        {% else %}
            inner join {{ ref('shelfcast', 'int_series') }} as series using (series_index)
            left join {{ ref('shelfcast', 'dim_stores') }} as stores using (store_id)
        {% endif %}
        where member is not null
    ),
{% endfor %}

in_age as (
    select * from {{ ref('shelfcast', 'int_errors_by_age') }}
)

{% for segment in segments | list + ['age'] %}
    select '{{ segment }}' as segment, * from ({{ accuracy_by('in_' ~ segment, ['member']) }})
    {{ "union all" if not loop.last }}
{% endfor %}
