{# Written by `make generate` from core/hierarchy.py. #}
{% macro all_keys() %}
    {{ return([
        "store_id",
        "region",
        "channel",
        "category",
        "product_id"
    ]) }}
{% endmacro %}
