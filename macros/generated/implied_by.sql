{# Written by `make generate` from core/hierarchy.py. #}
{% macro implied_by() %}
    {{ return({
        "region": "store_id",
        "category": "product_id"
    }) }}
{% endmacro %}
