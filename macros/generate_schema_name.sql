{# Schemas are named as configured, with no prefix. dbt applies this to Shelfcast's nodes alone. #}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {{ (custom_schema_name or target.schema) | trim }}
{%- endmacro %}
