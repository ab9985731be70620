{#
    One row for fct_data_health, which drops it if its count is null. The body of the call is a query with a row for each
    offender: its `subject` (text) and how many things it stands for (`size`).

    `says` is a sentence without its full stop, and `fix` is for the engineer who reads the log. `advice` is for a buyer or
    planner, if they can act on it. All three are templates for `worded`.
#}
{% macro finding(name, severity, says, fix, advice=none) -%}
    select
        '{{ name }}' as finding,
        '{{ severity }}' as severity,
        nullif(greatest(sum(size), 0), 0)::bigint as count,
        {{ text_literal(says) }} as says,
        array_to_string(min(subject::varchar, 5), '; ') as examples,
        {{ text_literal(fix) }} as fix,
        {{ text_literal(advice) if advice else "null::varchar" }} as advice
    from ({{ caller() }})
{%- endmacro %}


{# A template for that many things. `#` stands for the count, and `[one|many]` for the words that agree with it. #}
{% macro worded(template, count) -%}
    replace(
        regexp_replace({{ template }}, '\[([^|]*)\|([^\]]*)\]', if({{ count }} = 1, '\1', '\2'), 'g'),
        '#', format('{:,}', {{ count }})
    )
{%- endmacro %}


{# Where a row of an input came from. #}
{% macro file_and_line() -%}
    (file || ', line ' || line)
{%- endmacro %}


{# A series' keys as one label. #}
{% macro keys_label(relation=none) -%}
    concat_ws(' / ', {{ key_columns(relation) }})
{%- endmacro %}


{# Offenders among the sales' keys. With no lookup at all, there are none. #}
{% macro sales_missing_from(lookup, key) -%}
    select {{ key }} as subject, count(*) as size
    from {{ ref("shelfcast", "stg_sales") }}
    anti join {{ lookup }} using ({{ key }})
    where {{ key }} != 'All' and exists (select 1 from {{ lookup }})
    group by subject
{%- endmacro %}


{# Whatever else is seen in these series follows from the fault in their sales, and is left unsaid. #}
{% macro series_with_bad_sales() -%}
    (select series_index from {{ ref("shelfcast", "int_faults") }} where withholds_order and is_in_sales)
{%- endmacro %}


{# A whole set, or a warehouse's order, is held back if faults of the sales touch more than this share of it. #}
{% macro most_spoilt() %}
    {{ return(0.2) }}
{% endmacro %}


{# Without it there are no orders, and so nothing to say about them. #}
{% macro has_stock_input() -%}
    exists (select 1 from {{ ref("shelfcast", "stg_stock") }})
{%- endmacro %}
