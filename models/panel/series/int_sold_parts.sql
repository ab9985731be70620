{% set keys = part_keys() %}

with listed as (
    select
        {% for key in all_keys() %}
            {{ 'sales.' ~ key if key in keys else 'null::varchar' }} as {{ key }},
        {% endfor %}
        sales.region as sold_in_region,
        sales.category as sold_in_category,
        min(days.period_index) as first_index
    from {{ ref('shelfcast', 'stg_sales') }} as sales
    inner join {{ ref('shelfcast', 'int_days') }} as days on sales.date = days.day
    where days.period_index <= {{ last_period() }}
    group by all
)

select
    row_number() over (order by {{ key_columns() }})::integer as part_index,
    {{ key_columns() }},
    min(first_index) as first_index,
    arg_min(sold_in_region, (listed.first_index, sold_in_region)) as first_region,
    arg_min(sold_in_category, (listed.first_index, sold_in_category)) as first_category
from listed
group by {{ key_columns() }}
