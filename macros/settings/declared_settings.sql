{# The vars as given, for Python models, which cannot see them. #}
{% macro declared_settings() %}
    {% set declared = {"is_demo": shelfcast.is_demo(), "input_models": shelfcast.input_models()} %}
    {% for name in shelfcast.setting_defaults() %}
        {% do declared.update({name: shelfcast.setting(name)}) %}
    {% endfor %}
    {% do shelfcast.refuse_addresses(declared) %}
    select
        {{ shelfcast.text_literal(toyaml(declared)) }} as declared,
        {{ shelfcast.text_literal(tojson(invocation_args_dict.get("vars", {}) | list)) }} as command_line_vars
{% endmacro %}


{# An address in a var would carry its password into the compiled SQL and fct_runs. #}
{% macro refuse_addresses(declared) %}
    {% set given = {"publish_connection": declared.publish_connection} %}
    {% for name, source in (declared.inputs if declared.inputs is mapping else {}).items() if source is mapping %}
        {% do given.update({"inputs." ~ name ~ ".connection": source.get("connection")}) %}
    {% endfor %}
    {% for name, value in given.items() if value and not modules.re.fullmatch("\\w+", value | string) %}
        {% do exceptions.raise_compiler_error(
            "Setting " ~ name ~ " must be the name of an environment variable, such as SHOP_DATABASE, and "
            ~ "not the address itself. dbt logs its vars, so change the password if you gave one."
        ) %}
    {% endfor %}
{% endmacro %}
