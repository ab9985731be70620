with driver_values as (
    select * from {{ ref('shelfcast', 'int_plan_periods') }}
    union all
    select *, true as is_listed from {{ ref('shelfcast', 'int_signal_periods') }}
)

select
    reach.part_index,
    driver_values.period_index,
    {% for driver in built_rows(ref('shelfcast', 'int_drivers'), "where role != 'availability' order by column_name") %}
        {% set column = driver.column_name %}
        -- A listed value beats a filled one, and then a narrow scope beats a wide one.
        arg_max(value, is_listed::bigint * 2 ^ 32 + reach_rank) filter (column_name = '{{ column }}') as {{ column }},
    {% endfor %}
    min(value) filter (column_name = 'is_open') as is_open,
    min(value) filter (column_name = 'was_open') as was_open,
    min(value) filter (column_name = 'in_stock') as in_stock,
    bool_or(is_listed and value > 0) filter (column_name = 'is_open') as is_listed_open
from driver_values
inner join {{ ref('shelfcast', 'int_driver_reach') }} as reach using (reach_rank)
group by reach.part_index, driver_values.period_index
