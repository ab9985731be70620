{# Written by `make generate` from src/shelfcast/core/_hierarchy.py. #}
{% macro implied_by() %}
    {{ return({
        "region": "store_id",
        "category": "product_id"
    }) }}
{% endmacro %}
