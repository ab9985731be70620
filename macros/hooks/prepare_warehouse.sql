{% macro prepare_warehouse() %}
    {% if not shelfcast.runs_nodes() %}
        {{ return("") }}
    {% endif %}
    {% if flags.EMPTY and selected_resources | select("in", shelfcast.own_model_ids()) | list %}
        {% do exceptions.raise_compiler_error(
            "Shelfcast cannot run with --empty: its models find their columns from the data. Nothing was "
            ~ "changed. Leave out --empty, or add --exclude package:shelfcast."
        ) %}
    {% endif %}
    {{ shelfcast.limit_memory() }}
    {% do shelfcast.update_history() %}
    {{ shelfcast.drop_retired_tables() }}
    {{ shelfcast.record_started(selected_resources) }}
{% endmacro %}


{% macro update_history() %}
    {% set statements = shelfcast.prepare_history() | trim %}
    {% if statements %}
        {% do run_query(statements) %}
    {% endif %}
{% endmacro %}


{# An earlier release built them, and they would go stale. #}
{% macro drop_retired_tables() %}
    {% for node in graph.nodes.values() if node.fqn[:2] == ["shelfcast", "retired"] %}
        drop table if exists {{ adapter.quote(node.schema) }}.{{ adapter.quote(node.alias) }};
    {% endfor %}
{% endmacro %}


{% macro own_model_ids() %}
    {% set ours = graph.nodes.values() | selectattr("package_name", "eq", "shelfcast") %}
    {{ return(ours | selectattr("resource_type", "eq", "model") | map(attribute="unique_id") | list) }}
{% endmacro %}
