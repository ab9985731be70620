{% set lookups = [
    ('product_id', 'category', ref('shelfcast', 'stg_products'), ['category', 'brand', 'supplier', 'pack_size']),
    ('store_id', 'region', ref('shelfcast', 'stg_stores'), ['region', 'store_type', 'supplied_by']),
] %}

with listed as (
    {% for key, group_key, lookup, own_columns in lookups %}
        select '{{ key }}' as key, {{ key }} as id, {{ group_key }} as group_id, entry.key as title, entry.value
        from (
            select
                *,
                json_object(
                    {% for column in own_columns %}
                        '{{ column }}', regexp_replace({{ column }}::varchar, '\.0$', ''){{ "," if not loop.last }}
                    {% endfor %}
                ) as own_attributes
            from {{ lookup }}
        )
        cross join json_each(json_merge_patch(attributes, own_attributes)) as entry
        {{ "union all" if not loop.last }}
    {% endfor %}
),

levels as (
    select min(level) as level, {{ plain_name('level') }} as attribute
    from unnest({{ text_list(total_levels()) }}) as given (level)
    where attribute != 'total'
    group by attribute
),

filled as (
    select key, id, group_id, title, {{ plain_name('title') }} as attribute, value ->> '$' as member
    from listed
    where member is not null
)

select
    filled.*,
    -- Where both lookups have the attribute, the level is the products'.
    if(key = min(key) over (partition by attribute), levels.level, null) as level
from filled
left join levels using (attribute)
