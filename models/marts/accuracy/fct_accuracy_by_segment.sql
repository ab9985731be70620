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
{% set grain = setting('grain') %}
{% set bands = {
    'day': [7, 28, 91, 364], 'week': [4, 13, 26, 52], 'month': [1, 3, 6, 12]
}[grain] %}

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
        from {{ shared_errors() }} as errors
        {% if 'periods.' in member %}
            inner join periods using (series_index, period_index)
        {% else %}
            inner join {{ ref('shelfcast', 'int_series') }} as series using (series_index)
            left join {{ output_of('store_clustering', 'clustered_stores') }} as stores using (store_id)
        {% endif %}
        where member is not null
    ),
{% endfor %}

-- Forecasts made before a series' first sale are scored here and nowhere else.
before_launch as (
    select
        launches.forecaster,
        launches.series_index,
        launches.forecast,
        {{ quantile_columns('launches') }},
        coalesce(sales.actual, if(period_index < series.first_index, 0, null)) as actual
    from (
        select *, origin_index + horizon as period_index from {{ output_of('forecast', 'launches') }}
        where not is_published
    ) as launches
    inner join {{ ref('shelfcast', 'int_launches') }} as facts using (series_index)
    inner join {{ ref('shelfcast', 'int_series') }} as series using (series_index)
    left join {{ ref('shelfcast', 'int_series_sales') }} as sales using (series_index, period_index)
    where period_index between facts.start and {{ last_period() }}
),

in_age as (
    select
        errors.*,
        case
            {% for most in bands %}
                when errors.origin_index - series.first_index < {{ most }}
                    then '{{ loop.index }}: up to {{ most }} {{ grain }}{{ "s" if most > 1 }}'
            {% endfor %}
            else '{{ bands | length + 1 }}: older'
        end as member
    from {{ shared_errors() }} as errors
    inner join {{ ref('shelfcast', 'int_series') }} as series using (series_index)

    union all by name

    select *, '0: before launch' as member from before_launch
)

{% for segment in segments | list + ['age'] %}
    select '{{ segment }}' as segment, * from ({{ accuracy_by('in_' ~ segment, ['member']) }})
    {{ "union all" if not loop.last }}
{% endfor %}
