{% set keys = subseries_keys() %}

with listed as (
    select
        {% for key in all_keys() %}
            {{ 'sales.' ~ key if key in keys else 'null::varchar' }} as {{ key }},
        {% endfor %}
        sales.region as sold_in_region,
        sales.category as sold_in_category,
        min(sales.period_index) as first_index
    from {{ sales_in_periods() }} as sales
    group by all
)

select
    row_number() over (order by {{ key_columns() }})::integer as subseries_index,
    {{ key_columns() }},
    min(first_index) as first_index,
    arg_min(sold_in_region, (listed.first_index, sold_in_region)) as first_region,
    arg_min(sold_in_category, (listed.first_index, sold_in_category)) as first_category
from listed
group by {{ key_columns() }}
