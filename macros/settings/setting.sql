{# While dbt parses, nothing has been checked yet, so models render with the default. #}
{% macro setting(name) %}
    {% if not execute %}
        {{ return(shelfcast.setting_defaults()[name]) }}
    {% endif %}
    {% set checked = shelfcast.checked_vars() %}
    {% if checked.problem %}
        {% do exceptions.raise_compiler_error(checked.problem) %}
    {% endif %}
    {{ return(checked.answer[name]) }}
{% endmacro %}


{# Python is asked once in each command. The graph is the one object that all of its nodes share. #}
{% macro checked_vars() %}
    {% set key = "shelfcast " ~ invocation_id %}
    {% if key not in graph %}
        {% do graph.update({key: shelfcast.ask_python("configure", {"given": shelfcast.given_vars()})}) %}
    {% endif %}
    {{ return(graph[key]) }}
{% endmacro %}


{# As YAML, since JSON has no dates. #}
{% macro given_vars() %}
    {% set given = {"is_demo": shelfcast.is_demo()} %}
    {% for name in shelfcast.setting_defaults() if var(name, none) is not none %}
        {% do given.update({name: var(name)}) %}
    {% endfor %}
    {# `shelfcast order --supplier` gives this one apart, as new vars would have dbt parse the project again. #}
    {% if execute and env_var("SHELFCAST_ORDER_ONLY", "") %}
        {% do given.update({"order_only": fromjson(env_var("SHELFCAST_ORDER_ONLY"))}) %}
    {% endif %}
    {% do shelfcast.refuse_addresses(given) %}
    {{ return(toyaml(given)) }}
{% endmacro %}


{% macro is_demo() %}
    {{ return(var("data_dir", none) is none and not var("inputs", none)) }}
{% endmacro %}


{# An address in a var would carry its password into the compiled SQL and fct_runs. #}
{% macro refuse_addresses(given) %}
    {% set connections = {"publish_connection": given.get("publish_connection")} %}
    {% for name, source in (given.inputs if given.get("inputs") is mapping else {}).items() if source is mapping %}
        {% do connections.update({"inputs." ~ name ~ ".connection": source.get("connection")}) %}
    {% endfor %}
    {% for name, value in connections.items() if value and not modules.re.fullmatch("\\w+", value | string) %}
        {% do exceptions.raise_compiler_error(
            "Setting " ~ name ~ " must be the name of an environment variable, such as SHOP_DATABASE, and "
            ~ "not the address itself. dbt logs its vars, so change the password if you gave one."
        ) %}
    {% endfor %}
{% endmacro %}
