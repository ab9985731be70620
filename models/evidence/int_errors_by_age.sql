{{ config(materialized='view') }}

{% set grain = setting('grain') %}
{% set bands = {
    'day': [7, 28, 91, 364], 'week': [4, 13, 26, 52], 'month': [1, 3, 6, 12]
}[grain] %}

-- Forecasts made before a series' first sale are scored here and nowhere else.
with before_launch as (
    select
        launches.forecaster,
        launches.series_index,
        launches.forecast,
        {{ quantile_columns('launches') }},
        coalesce(sales.actual, if(period_index < series.first_index, 0, null)) as actual
    from (
        select *, origin_index + horizon as period_index from {{ ref('shelfcast', 'ensemble') }}
        where kind = 'launch' and not is_published
    ) as launches
    inner join {{ ref('shelfcast', 'int_launches') }} as facts using (series_index)
    inner join {{ ref('shelfcast', 'int_series') }} as series using (series_index)
    left join {{ ref('shelfcast', 'int_series_sales') }} as sales using (series_index, period_index)
    where period_index between facts.start and {{ last_period() }}
)

select
    errors.*,
    case
        {% for most in bands %}
            when errors.origin_index - series.first_index < {{ most }}
                then '{{ loop.index }}: up to {{ most }} {{ grain }}{{ "s" if most > 1 }}'
        {% endfor %}
        else '{{ bands | length + 1 }}: older'
    end as member
from {{ ref('shelfcast', 'int_shared_errors') }} as errors
inner join {{ ref('shelfcast', 'int_series') }} as series using (series_index)

union all by name

select *, '0: before launch' as member from before_launch
