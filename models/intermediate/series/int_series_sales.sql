{% set keys = setting('series_keys') | unique | join(', ') %}

-- depends_on: {{ ref('shelfcast', 'stg_sales') }}
-- depends_on: {{ ref('shelfcast', 'int_series') }}
-- depends_on: {{ ref('shelfcast', 'int_days') }}
with totals as (
    {% if setting('measure') == 'orders' %}
        select series.series_index, days.period_index, {{ measure_total() }} as actual
        from {{ ref('shelfcast', 'stg_sales') }} as sales
        inner join {{ ref('shelfcast', 'int_series') }} as series using ({{ keys }})
        inner join {{ ref('shelfcast', 'int_days') }} as days on sales.date = days.day
    {% else %}
        select parts.series_index, sales.period_index, sum(sales.actual::decimal(28, 4)) as actual
        from {{ ref('shelfcast', 'int_part_sales') }} as sales
        inner join {{ ref('shelfcast', 'int_parts') }} as parts using (part_index)
    {% endif %}
    group by all
),

spine as (
    select
        series_index,
        unnest(range(
            first_index, {{ last_period() }} + 1
        ))::integer as period_index
    from {{ ref('shelfcast', 'int_series') }}
)

select
    series_index,
    period_index,
    coalesce(totals.actual::double, {{ 0 if setting('missing_periods') == 'zero' else 'null' }}) as actual
from spine
left join totals using (series_index, period_index)
