{% macro demo_defaults() %}
    {{ return({
        "forecasters": "all",
        "country": "US",
        "inventory_scenarios": [
            {"review_period": 1, "lead_time": 1},
            {"review_period": 4, "lead_time": 0},
        ],
    }) }}
{% endmacro %}


{% macro is_demo() %}
    {{ return(var("data_dir", none) is none and not var("inputs", none)) }}
{% endmacro %}


{# While dbt parses, nothing has been checked yet, so models render with the default. #}
{% macro setting(name) %}
    {% set default = shelfcast.setting_defaults()[name] %}
    {% if not execute %}
        {{ return(default) }}
    {% endif %}
    {% if shelfcast.is_demo() %}
        {% set default = shelfcast.demo_defaults().get(name, default) %}
    {% endif %}
    {% if name == "week_start" and var("fiscal_calendar", none) == "nrf" %}
        {% set default = "sunday" %}
    {% endif %}
    {% set value = var(name, none) %}
    {{ return(default if value is none else value) }}
{% endmacro %}


{% macro is_list(value) %}
    {{ return(value is sequence and value is not string and value is not mapping) }}
{% endmacro %}
