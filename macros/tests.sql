{# dbt runs a test as soon as one of its marts is selected. The others may be missing, or from an older run. #}
{% macro is_current(mart) %}
    {{ return(mart not in graph.get("shelfcast_left_out", [])) }}
{% endmacro %}


{% macro once_built(marts) -%}
    {%- set query = caller() -%}
    {%- set missing = [] -%}
    {%- for mart in marts if execute and not is_current(mart) %}{% do missing.append(mart) %}{% endfor -%}
    {{ "select 1 as nothing where false" if missing else query }}
{%- endmacro %}
