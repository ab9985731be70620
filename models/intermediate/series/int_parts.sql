with sold as (
    select
        part_index,
        {{ key_columns() }},
        min(period_index) as first_index,
        arg_min(sold_in_region, period_index) as first_region,
        arg_min(sold_in_category, period_index) as first_category
    from {{ ref('shelfcast', 'int_part_sales') }}
    group by all
),

-- A series that has yet to sell is one part, which starts with the forecast.
parts as (
    select * from sold
    union all by name
    select
        ((select max(part_index) from sold) + row_number() over (order by {{ key_columns() }}))::integer as part_index,
        {{ series_key_columns('planned') }},
        {{ last_period() }} + 1 as first_index,
        region as first_region,
        category as first_category
    from {{ ref('shelfcast', 'int_planned_series') }} as planned
),

in_series as (
    select part_index, {{ series_key_columns('parts') }}
    from parts
)

select
    parts.part_index,
    {{ keys_digest('in_series') }} as series_id,
    dense_rank() over (order by {{ key_columns('in_series') }})::integer - 1 as series_index,
    parts.store_id,
    parts.channel,
    parts.product_id,
    coalesce(parts.region, case when parts.store_id is not null then parts.first_region end) as region,
    coalesce(parts.category, case when parts.product_id is not null then parts.first_category end) as category,
    parts.first_index
from parts
inner join in_series using (part_index)
