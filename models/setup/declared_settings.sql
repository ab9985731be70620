-- The vars as given, for Python models, which cannot see them.
{% set declared = {"is_demo": is_demo(), "input_models": input_models()} %}
{% for name in setting_defaults() %}
    {% do declared.update({name: setting(name)}) %}
{% endfor %}

select
    {{ text_literal(toyaml(declared)) }} as declared,
    {{ text_literal(tojson(invocation_args_dict.get("vars", {}) | list)) }} as command_line_vars
