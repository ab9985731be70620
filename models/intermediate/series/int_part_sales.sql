with totals as (
    select
        {% for key in all_keys() %}
            case when cuts.{{ key }} then sales.{{ key }} end as {{ key }},
        {% endfor %}
        days.period_index,
        min(sales.region) as sold_in_region,
        min(sales.category) as sold_in_category,
        {{ measure_total() }} as actual
    from {{ ref('shelfcast', 'stg_sales') }} as sales
    cross join {{ ref('shelfcast', 'int_part_keys') }} as cuts
    inner join {{ ref('shelfcast', 'int_days') }} as days on sales.date = days.day
    where days.period_index <= {{ last_period() }}
    group by all
)

select dense_rank() over (order by {{ key_columns() }})::integer as part_index, *
from totals
