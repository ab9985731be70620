{# A quarterly figure that is published late can be this old, and still be the newest. #}
{% set nine_months = 275 %}

{% call finding(
    'plans_end_too_soon', 'warning',
    says='# [plan stops|plans stop] before the horizon',
    fix="Extend [it|them]. Past a plan's end prices carry forward, is_open follows the usual week, and the "
    ~ 'rest are 0.',
    advice="Extend [it|them], or the forecast assumes no promotions and today's prices from there on."
) %}
    select name || ' ends ' || last_date as subject, 1 as size
    from {{ ref('shelfcast', 'int_drivers') }}
    where
        name in (select name from {{ ref('shelfcast', 'stg_plans') }}) and role != 'signal' and name != 'in_stock'
        and {{ last_day_covered('last_date', 'row_grain') }} < {{ horizon_end('period_start') }}
{% endcall %}
union all
{% call finding(
    'signals_gone_stale', 'warning',
    says='# [signal|signals] ended over nine months ago, and [its|their] last value is still in use',
    fix='Download [it|them] again, or remove [it|them].'
) %}
    select name || ' ends ' || last_date as subject, 1 as size
    from {{ ref('shelfcast', 'int_drivers') }}
    where role = 'signal' and last_date + {{ nine_months }} < {{ last_period('period_start') }}
{% endcall %}
union all
{% call finding(
    'unmatched_plans', 'warning',
    says='# [set of keys|sets of keys] in plans, signals or events [applies|apply] to no series',
    fix='Spell the keys as the sales do.'
) %}
    select name || ': ' || {{ keys_label() }} as subject, 1 as size
    from {{ ref('shelfcast', 'int_driver_scopes') }}
    where is_unusable or reach_rank not in (select reach_rank from {{ ref('shelfcast', 'int_driver_reach') }})
{% endcall %}
union all
{% call finding(
    'backward_events', 'warning',
    says='# [event ends before it starts, and was|events end before they start, and were] not used',
    fix='Correct [its|their] dates.'
) %}
    select name as subject, 1 as size from {{ ref('shelfcast', 'stg_events') }} where end_date < start_date
{% endcall %}
union all
{% call finding(
    'unused_overrides', 'warning',
    says='# [override matches no series, is negative, or was|overrides match no series, are negative, or '
    ~ 'were] made too late',
    fix='See status in fct_overrides.',
    advice='Check the store, product and dates, and enter [it|them] again.'
) %}
    select {{ file_and_line() }} as subject, 1 as size
    from {{ ref('shelfcast', 'stg_overrides') }} as overrides
    where {{ override_fault() }} is not null
{% endcall %}
union all
{% call finding(
    'unused_outside_forecasts', 'warning',
    says='# outside [forecast matches no series or was|forecasts match no series or were] not made before the '
    ~ 'days that [it covers|they cover]',
    fix='Give every series key, and the real made_on.'
) %}
    select forecaster as subject, count(distinct outside_id) as size
    from {{ ref('shelfcast', 'int_outside_days') }}
    where series_index is null or not is_in_time
    group by 1
{% endcall %}
union all
{% call finding(
    'partial_outside_periods', 'info',
    says='# [period of a series is|periods of series are] only partly covered by an outside forecaster, and '
    ~ '[was|were] not scored',
    fix='Give a forecast for every day of the period, zeros included.'
) %}
    select forecaster as subject, count(*) as size
    from {{ ref('shelfcast', 'int_outside_periods') }}
    where not is_whole and period_index <= {{ last_period() }}
    group by 1
{% endcall %}
