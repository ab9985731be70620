{# The vars as given, for Python models, which cannot see them. #}
{% macro declared_settings() %}
    {% set declared = {"is_demo": shelfcast.is_demo(), "input_models": shelfcast.input_models()} %}
    {% for name in shelfcast.setting_defaults() %}
        {% do declared.update({name: shelfcast.setting(name)}) %}
    {% endfor %}
    select
        {{ shelfcast.text_literal(toyaml(declared)) }} as declared,
        {{ shelfcast.text_literal(tojson(invocation_args_dict.get("vars", {}) | list)) }} as command_line_vars
{% endmacro %}
