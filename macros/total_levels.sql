{% macro total_levels() %}
    {{ return(setting("total_levels") | unique | list) }}
{% endmacro %}


{# A name without the case, spaces and separators that never need mapping. #}
{% macro plain_name(text) -%}
    regexp_replace(lower({{ text }}), '[-_[:space:]]', '', 'g')
{%- endmacro %}


{#
    The rows of overrides or events, each with the total_levels that it names, as `levels`. For each key that
    those narrow down there is a list of its values, such as `product_id_in`. It is null where they do not.
#}
{% macro with_named_levels(rows) -%}
    {%- set attributes = ref("shelfcast", "stg_attributes") -%}
    (
        with given as (
            select *, nullif(json_merge_patch('{}', attributes)::varchar, '{}') as levels from {{ rows }}
        ),

        named as (
            select levels, entry.key as level, entry.value ->> '$' as member
            from (select distinct levels from given)
            cross join json_each(levels) as entry
        ),

        wanted as (
            select levels, key, count(*) as level_count
            from named
            left join (select distinct level, key from {{ attributes }}) using (level)
            group by all
        ),

        fitting as (
            select levels, key, id, group_id, count(*) as level_count
            from named
            inner join {{ attributes }} using (level, member)
            group by all
        ),

        lists as (
            select
                levels,
                {%- for group_key, key in implied_by().items() %}
                    {%- for column, name in [("id", key), ("group_id", group_key)] %}
                    -- A level that neither lookup has leaves nothing.
                    case when bool_or(coalesce(key = '{{ key }}', true)) then coalesce(
                        list(distinct {{ column }}) filter (key = '{{ key }}' and {{ column }} is not null), []
                    ) end as {{ name }}_in,
                    {%- endfor %}
                {%- endfor %}
            from wanted
            left join fitting using (levels, key, level_count)
            group by levels
        )

        select * from given left join lists using (levels)
    )
{%- endmacro %}
