-- A row covers what a row of the same plan does: a day, a week or a month.
with scenarios as (
    select scenario, file, line, date, {{ scope_columns() }}, name, value
    from {{ superseded('scenarios') }}
),

plans as (
    select drivers.*, screening.dropped_because
    from {{ ref('shelfcast', 'int_drivers') }} as drivers
    left join {{ ref('shelfcast', 'driver_screening') }} as screening using (column_name)
    where drivers.role = 'plan' or drivers.column_name = 'is_open'
),

named as (
    select
        given.* replace (coalesce(plans.name, given.name) as name),
        dense_rank() over (order by given.scenario)::integer as scenario_index,
        dense_rank() over (
            order by
                list_count([{{ key_columns('given') }}]), given.product_id is not null, given.store_id is not null,
                {{ key_columns('given') }}
        ) as scope_rank,
        -- Any scenario can close a shop, whether or not the plans ever do.
        if(given.name = 'is_open', given.name, plans.column_name) as column_name,
        given.name = 'is_open' or plans.name is not null and plans.dropped_because is null as is_learned,
        coalesce(plans.aggregate, 'mean') as aggregate,
        coalesce(plans.row_grain, {{ finest_sales_grain() }}) as row_grain
    from scenarios as given
    left join plans on {{ plain_name('given.name') }} = {{ plain_name('plans.name') }}
)

select
    named.*,
    {{ first_day_covered('date', 'row_grain') }} as first_day,
    {{ last_day_covered('date', 'row_grain') }} as last_day,
    not exists (
        select 1 from {{ ref('shelfcast', 'stg_drivers') }} as planned
        where
            {{ any_row(raw_rows('scenarios'), 'true') }}
            and planned.input = 'plans' and planned.name = named.name
            and planned.date = named.date and planned.value = named.value
            and {{ same_keys('planned', 'named') }}
    ) as is_new
from named
