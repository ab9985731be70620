-- depends_on: {{ ref('shelfcast', 'int_final_forecasts') }}
select
    '{{ invocation_id }}' as run_id,
    {{ run_started() }} as started_at,
    {{ is_demo() }} as is_demo,
    (select min(period_start) from {{ ref('shelfcast', 'int_periods') }}) as first_period,
    {{ last_period('period_start') }} as origin,
    {{ sales_end() }} as last_sale_on,
    (select count(*) from {{ ref('shelfcast', 'int_series') }}) as series_count,
    '{{ setting("grain") }}' as grain,
    '{{ calendar_name() }}' as calendar,
    exists(select 1 from {{ ref('shelfcast', 'stg_sales_days') }} where excluded_by = 'after_as_of') as is_backdated,
    (select list(distinct input) from {{ output_of('raw_terms', 'digests') }}) as inputs,
    settings,
    versions
from {{ ref('shelfcast', 'checked_settings') }}
