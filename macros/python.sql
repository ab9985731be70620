{# SQL that calls a function of steps/plugin.py. It gives JSON with either an `answer` or a `problem`. #}
{% macro call_python(name, arguments) -%}
    shelfcast('{{ name }}', {{ shelfcast.text_literal(tojson(arguments)) }})
{%- endmacro %}


{% macro has_plugin() %}
    {% if "shelfcast_has_plugin" not in graph %}
        {% set found = run_query("from duckdb_functions() where function_name = 'shelfcast'").rows %}
        {% do graph.update({"shelfcast_has_plugin": found | length > 0}) %}
    {% endif %}
    {{ return(graph.shelfcast_has_plugin) }}
{% endmacro %}


{% macro ask_python(name, arguments) %}
    {% if not shelfcast.has_plugin() %}
        {% do exceptions.raise_compiler_error(
            "Shelfcast needs its plugin. Add `plugins: [{module: shelfcast.steps.plugin}]` to the output "
            ~ target.name ~ " in profiles.yml."
        ) %}
    {% endif %}
    {{ return(fromjson(run_query("select " ~ shelfcast.call_python(name, arguments))[0][0])) }}
{% endmacro %}


{# One of the tables that a Python model writes beside itself. loading/outputs.py says how. #}
{% macro output_of(model, table) %}
    {{ return(ref("shelfcast", model).replace_path(identifier=table)) }}
{% endmacro %}


{# Such a model returns a user's mistake as a row, since an exception would print a stack trace. #}
{% macro stop_on_problem() -%}
    select error(string_agg(problem, chr(10))) from {{ this }} having count(problem) > 0
{%- endmacro %}


{# The answer, or an end to the command. #}
{% macro insist(name, arguments) %}
    {% set reply = shelfcast.ask_python(name, arguments) %}
    {% if reply.problem %}
        {% do exceptions.raise_compiler_error(reply.problem) %}
    {% endif %}
    {{ return(reply.answer) }}
{% endmacro %}
