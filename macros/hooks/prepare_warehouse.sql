{% macro prepare_warehouse() %}
    {% if not shelfcast.runs_nodes() %}
        {{ return("") }}
    {% endif %}
    {% set builds_ours = selected_resources | select("in", shelfcast.own_model_ids()) | list %}
    {% if flags.EMPTY and builds_ours %}
        {% do exceptions.raise_compiler_error(
            "Shelfcast cannot run with --empty: its models find their columns from the data. Nothing was "
            ~ "changed. Leave out --empty, or add --exclude package:shelfcast."
        ) %}
    {% endif %}
    {% do shelfcast.checked_vars() if builds_ours %}
    {% do shelfcast.update_history() %}
    {{ shelfcast.record_started(selected_resources) }}
{% endmacro %}


{% macro update_history() %}
    {% set statements = shelfcast.prepare_history() | trim %}
    {% if statements %}
        {% do run_query(statements) %}
    {% endif %}
{% endmacro %}


{% macro own_model_ids() %}
    {% set ours = graph.nodes.values() | selectattr("package_name", "eq", "shelfcast") %}
    {{ return(ours | selectattr("resource_type", "eq", "model") | map(attribute="unique_id") | list) }}
{% endmacro %}
