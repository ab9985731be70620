-- Each driver's distinct sets of keys, cut down to the keys that the sub-series have.
with scopes as (
    select
        scope_id,
        role,
        name,
        {{ key_columns() }},
        bool_or(row_grain != '{{ setting("grain") }}') as is_by_day,
        max(value) = 0 as lists_only_zeros
    from {{ ref('shelfcast', 'int_driver_rows') }}
    group by all
),

usable as (
    select
        {% for key in all_keys() %}
            count(subseries.{{ key }}) filter (supplied.{{ key }}) > 0 as {{ key }}{% if not loop.last %},{% endif %}
        {% endfor %}
    from {{ ref('shelfcast', 'int_subseries') }} as subseries
    cross join {{ ref('shelfcast', 'stg_supplied_keys') }} as supplied
),

looked_up as (
    select
        scopes.* replace (
            coalesce(scopes.region, if(usable.store_id, null, stores.region)) as region,
            coalesce(scopes.category, if(usable.product_id, null, products.category)) as category
        )
    from scopes
    cross join usable
    left join {{ ref('shelfcast', 'stg_stores') }} as stores on scopes.store_id = stores.store_id
    left join {{ ref('shelfcast', 'stg_products') }} as products on scopes.product_id = products.product_id
),

cut_down as (
    select
        scope_id,
        drivers.role,
        drivers.name,
        drivers.column_name,
        drivers.aggregate,
        is_by_day,
        {% for key in all_keys() %}
            case when usable.{{ key }} then looked_up.{{ key }} end as {{ key }},
        {% endfor %}
        -- One closed shop must not close a series that cannot tell shops apart.
        drivers.role = 'availability' and lists_only_zeros and (
            {% for key in all_keys() %}
                {{ "or" if not loop.first }} looked_up.{{ key }} is not null and not usable.{{ key }}
            {% endfor %}
        ) as is_unusable
    from looked_up
    inner join {{ ref('shelfcast', 'int_drivers') }} as drivers using (role, name)
    cross join usable
)

select
    *,
    -- Scopes that became the same are averaged. Among those that cover a sub-series, the highest wins.
    dense_rank() over (
        order by
            list_count([{{ key_columns() }}]), product_id is not null, store_id is not null,
            {{ key_columns() }}, column_name
    )::integer as reach_rank
from cut_down
