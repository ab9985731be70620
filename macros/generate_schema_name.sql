{# Schemas are named as configured, with no prefix. dbt applies this to Shelfcast's nodes alone. #}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {#- In the published database, the marts are always in marts. -#}
    {%- set marts = "marts" if target.name == "published" else var("marts_schema", "marts") -%}
    {{ marts if custom_schema_name == "marts" else custom_schema_name or target.schema }}
{%- endmacro %}
