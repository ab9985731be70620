{# The rows of an input that were read. Nothing is staged until every input has been checked. #}
{% macro readable_rows(name) -%}
    {%- do ref("shelfcast", "checked_inputs") -%}
    {%- set rows = ref("shelfcast", "stg_sales_rows" if name == "sales" else "raw_" ~ name) -%}
    (select * exclude (outcome, problem, content) from {{ rows }} where outcome = 'read')
{%- endmacro %}


{# In plans and the like, a blank key means "everywhere". #}
{% macro scope_columns() -%}
    {%- for key in all_keys() %}
        nullif({{ key }}, '') as {{ key }}{{ "," if not loop.last }}
    {%- endfor %}
{%- endmacro %}
