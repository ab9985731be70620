{# Schemas are named as configured, with no prefix. dbt applies this to Shelfcast's nodes alone. #}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {{ var("marts_schema", "marts") if custom_schema_name == "marts" else custom_schema_name or target.schema }}
{%- endmacro %}
