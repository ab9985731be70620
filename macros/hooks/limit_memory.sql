{# DuckDB's part of the memory budget. runtime/_memory.py shares out the rest. #}
{% macro limit_memory() %}
    {% set limit, budget = shelfcast.size_in("memory_limit"), shelfcast.size_in("memory_budget") %}
    {# With less than this, even a small build cannot hold its buffers. #}
    {% set least = "parse_formatted_bytes('300MB')" %}
    {% if limit and not budget %}
        set global memory_limit = '{{ limit }}';
    {% else %}
        {% set wanted = limit or run_query("select current_setting('memory_limit')")[0][0] %}
        {# Left to itself, DuckDB takes 80% of the machine's or container's memory: the default budget. #}
        reset global memory_limit;
        {% set total = "'" ~ budget ~ "'" if budget else "current_setting('memory_limit')" %}
        set global memory_limit = least(
            parse_formatted_bytes('{{ wanted }}'), greatest(parse_formatted_bytes({{ total }}) // 3, {{ least }})
        ) || ' bytes';
    {% endif %}
{% endmacro %}

{# A wrong value is left for the settings check to name. #}
{% macro size_in(name) %}
    {% set size = var(name, none) %}
    {{ return(size if size is string and modules.re.fullmatch("\\d+(\\.\\d+)? ?[MGT]i?B", size) else none) }}
{% endmacro %}
