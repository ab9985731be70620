{% macro prepare_warehouse() %}
    {% set limit = var("memory_limit", none) %}
    {# A wrong value is left for the settings check to name. #}
    {% if limit is string and modules.re.fullmatch("\\d+(\\.\\d+)? ?[MGT]i?B", limit) %}
        set global memory_limit = '{{ limit }}';
    {% endif %}
    {{ shelfcast.create_history() }}
{% endmacro %}
