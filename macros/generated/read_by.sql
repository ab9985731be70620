{# Written by `make generate` from inputs/schema.py. #}
{% macro read_by() %}
    {{ return({
        "sales": "raw_sales",
        "units_of_measure": "raw_sales",
        "stores": "raw_terms",
        "products": "raw_terms",
        "stock": "raw_terms",
        "deliveries": "raw_terms",
        "suppliers": "raw_terms",
        "sent_orders": "raw_terms",
        "receipts": "raw_terms",
        "overrides": "raw_terms",
        "components": "raw_terms",
        "price_breaks": "raw_terms",
        "supplier_closures": "raw_terms",
        "plans": "raw_drivers",
        "scenarios": "raw_drivers",
        "signals": "raw_drivers",
        "events": "raw_drivers",
        "outside_forecasts": "raw_drivers"
    }) }}
{% endmacro %}
