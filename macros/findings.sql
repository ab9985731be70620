{#
    One row for fct_data_health, which drops it if its count is null. The body of the call is a query with a row for each
    offender: its `subject` (text) and how many things it stands for (`size`).
#}
{% macro finding(name, severity, counted, fix) -%}
    select
        '{{ name }}' as finding,
        '{{ severity }}' as severity,
        nullif(greatest(sum(size), 0), 0)::bigint as count,
        {{ text_literal(counted) }} as counted,
        array_to_string(min(subject::varchar, 5), '; ') as examples,
        {{ text_literal(fix) }} as fix
    from ({{ caller() }})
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
