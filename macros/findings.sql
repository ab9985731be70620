{#
    One row of fct_data_health, or none. The body of the call is a query with a row for each
    offender: its `subject` (text) and how many things it stands for (`size`).
#}
{% macro finding(name, severity, counted, fix) -%}
    select
        '{{ name }}' as finding,
        '{{ severity }}' as severity,
        sum(size)::bigint as count,
        {{ text_literal(counted) }} as counted,
        array_to_string(min(subject::varchar, 5), '; ') as examples,
        {{ text_literal(fix) }} as fix
    from ({{ caller() }})
    having sum(size) > 0
{%- endmacro %}


{# A series' keys as one label. #}
{% macro keys_label(relation=none) -%}
    concat_ws(' / ', {{ key_columns(relation) }})
{%- endmacro %}
