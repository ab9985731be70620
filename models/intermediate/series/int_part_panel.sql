{{ config(materialized='view') }}

-- depends_on: {{ ref('shelfcast', 'int_part_sales') }}
with spine as (
    select
        *,
        unnest(range(first_index, {{ last_period() }} + 1 + {{ setting('horizon') }}))::integer as period_index
    from {{ ref('shelfcast', 'int_parts') }}
)

select
    spine.part_index,
    spine.series_index,
    spine.period_index,
    {% if has_parts() %}
        -- Where the series' sales are known, a part with no lines sold nothing.
        coalesce(part_sales.actual, series_sales.actual * 0) as actual,
    {% else %}
        series_sales.actual,
    {% endif %}
    {% for column in driver_columns(['plan', 'event', 'signal']) %}
        coalesce(drivers.{{ column }}, {{ 0 if column.startswith(("plan__", "event__")) else "null" }}) as {{ column }},
    {% endfor %}
    case
        when periods.period_start > stores.closed_on then 0
        when periods.period_end < stores.opened_on and coalesce(series_sales.actual, 0) = 0 then 0
        else greatest(least(coalesce(drivers.is_open, 1), 1), 0)
    end as is_open,
    greatest(least(coalesce(drivers.in_stock, 1), 1), 0) as in_stock,
    coalesce(drivers.is_listed_open, false) as is_listed_open
from spine
inner join {{ ref('shelfcast', 'int_periods') }} as periods using (period_index)
left join {{ ref('shelfcast', 'int_series_sales') }} as series_sales using (series_index, period_index)
{% if has_parts() %}
    left join {{ ref('shelfcast', 'int_part_sales') }} as part_sales using (part_index, period_index)
{% endif %}
left join {{ ref('shelfcast', 'int_part_drivers') }} as drivers using (part_index, period_index)
left join {{ ref('shelfcast', 'stg_stores') }} as stores on spine.store_id = stores.store_id
