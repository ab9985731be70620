{# An input's rows, with each replaced store or product under its successor's key. #}
{% macro superseded(name) -%}
    {%- set rows, successors = readable_rows(name), ref("shelfcast", "stg_successors") -%}
    {%- if any_row(successors, "true") -%}
        (
            select
                given.* replace (
                    coalesce(of_store.successor_id, given.store_id) as store_id,
                    coalesce(of_product.successor_id, given.product_id) as product_id
                ),
                coalesce(of_store.steps, 0) + coalesce(of_product.steps, 0) as supersessions
            from {{ rows }} as given
            left join {{ successors }} as of_store on of_store.key = 'store_id' and given.store_id = of_store.id
            left join {{ successors }} as of_product
                on of_product.key = 'product_id' and given.product_id = of_product.id
        )
    {%- else -%}
        (select *, 0 as supersessions from {{ rows }})
    {%- endif -%}
{%- endmacro %}


{#
    The same for plans and signals, where the old key and the new may both have a row for one date.
    The one that is on sale wins, so that the end of the old key closes nothing.
#}
{% macro superseded_drivers(name) -%}
    {%- set successors = ref("shelfcast", "stg_successors") -%}
    {%- set rows, sales = superseded(name), superseded("sales") -%}
    {%- if any_row(successors, "true") -%}
        (
            with tenures as (
                {%- for key in ["store_id", "product_id"] %}
                    select '{{ key }}' as key, {{ key }} as id, max(date) filter (supersessions > 0) as old_until
                    from {{ sales }}
                    where {{ key }} in (select successor_id from {{ successors }} where key = '{{ key }}')
                    group by all
                    {{ "union all" if not loop.last }}
                {%- endfor %}
            ),

            judged as (
                select
                    given.*,
                    coalesce((supersessions > 0) = (date <= least(of_store.old_until, of_product.old_until)), true)
                        as is_in_use
                from {{ rows }} as given
                left join tenures as of_store on of_store.key = 'store_id' and given.store_id = of_store.id
                left join tenures as of_product on of_product.key = 'product_id' and given.product_id = of_product.id
            )

            select * from judged
            where is_in_use or name not in ('is_open', 'in_stock')
            qualify is_in_use = bool_or(is_in_use) over (partition by date, name, {{ key_columns() }})
        )
    {%- else -%}
        {{ rows }}
    {%- endif -%}
{%- endmacro %}


{#
    The rows of stores or products, without those that have been replaced. A successor has been on
    sale since the first of its line was, and is in its predecessor's `group` unless it names one.
#}
{% macro current_listings(name, key, start, group) -%}
    {%- set rows, successors = readable_rows(name), ref("shelfcast", "stg_successors") -%}
    (
        with replaced as (select * from {{ successors }} where key = '{{ key }}'),

        inherited as (
            select
                successor_id,
                arg_max_null(listed.{{ start }}, steps) as first_day,
                arg_min(nullif(listed.{{ group }}, ''), steps) as last_group
            from replaced
            left join {{ rows }} as listed on replaced.id = listed.{{ key }}
            group by successor_id
        )

        select
            listed.* replace (
                if(inherited.successor_id is null, {{ start }}, first_day) as {{ start }},
                coalesce(nullif({{ group }}, ''), last_group) as {{ group }},
                coalesce(likeness.successor_id, like_{{ key }}) as like_{{ key }}
            )
        from {{ rows }} as listed
        left join inherited on listed.{{ key }} = inherited.successor_id
        left join replaced as likeness on listed.like_{{ key }} = likeness.id
        where listed.{{ key }} not in (select id from replaced)
    )
{%- endmacro %}


{# Offenders among the rows of stores or products: those that name a predecessor and took over no sales. #}
{% macro unusable_successors(name, key) -%}
    select {{ file_and_line() }} as subject, 1 as size
    from {{ readable_rows(name) }}
    where replaces_{{ key }} != '' and replaces_{{ key }} not in (
        select id from {{ ref("shelfcast", "stg_successors") }}
        where key = '{{ key }}' and successor_id in (select {{ key }} from {{ superseded("sales") }} where supersessions > 0)
    )
{%- endmacro %}
