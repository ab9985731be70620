{# Written by `make generate` from src/shelfcast/core/_hierarchy.py. #}
{% macro all_keys() %}
    {{ return([
        "store_id",
        "region",
        "channel",
        "category",
        "product_id"
    ]) }}
{% endmacro %}
