{# SQL that calls a function of steps/plugin.py. It gives JSON with either an `answer` or a `problem`. #}
{% macro call_python(name, arguments) -%}
    shelfcast('{{ name }}', {{ shelfcast.text_literal(tojson(arguments)) }})
{%- endmacro %}


{% macro ask_python(name, arguments) %}
    {% if not run_query("from duckdb_functions() where function_name = 'shelfcast'").rows %}
        {% do exceptions.raise_compiler_error(
            "Shelfcast needs its plugin. Add `plugins: [{module: shelfcast.steps.plugin}]` to the output "
            ~ target.name ~ " in profiles.yml."
        ) %}
    {% endif %}
    {{ return(fromjson(run_query("select " ~ shelfcast.call_python(name, arguments))[0][0])) }}
{% endmacro %}
