{# Every row of an input, with its file, line and outcome. #}
{% macro raw_rows(name) -%}
    {{ return(output_of(read_by()[name], name)) }}
{%- endmacro %}


{# Those that were read. #}
{% macro readable_rows(name) -%}
    {%- set rows = ref("shelfcast", "stg_sales_rows") if name == "sales" else raw_rows(name) -%}
    (select * exclude (outcome, problem, content) from {{ rows }} where outcome = 'read')
{%- endmacro %}


{# In plans and the like, a blank key means "everywhere". #}
{% macro scope_columns() -%}
    {%- for key in all_keys() %}
        nullif({{ key }}, '') as {{ key }}{{ "," if not loop.last }}
    {%- endfor %}
{%- endmacro %}
