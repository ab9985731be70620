{% macro before_command() %}
    {% if not shelfcast.runs_nodes() %}
        {{ return("") }}
    {% endif %}
    {% set builds_ours = selected_resources | select("in", shelfcast.own_model_ids()) | list | length > 0 %}
    {% if flags.EMPTY and builds_ours %}
        {% do exceptions.raise_compiler_error(
            "Shelfcast cannot run with --empty: its models find their columns from the data. Nothing was "
            ~ "changed. Leave out --empty, or add --exclude package:shelfcast."
        ) %}
    {% endif %}
    {% if builds_ours or shelfcast.has_plugin() %}
        {% do shelfcast.checked_vars() if builds_ours %}
        {% set left_out = shelfcast.insist("before_command", {
            "nodes": shelfcast.nodes(), "selected": selected_resources | list, "given": shelfcast.given_vars(),
        }) %}
        {% do graph.update({"shelfcast_left_out": left_out}) %}
    {% endif %}
    {{ return("") }}
{% endmacro %}


{# A hook publishes, because a last model would still run when an unrelated test had failed. #}
{% macro after_command(results) %}
    {% if not shelfcast.runs_nodes() or not results or not shelfcast.has_plugin() %}
        {{ return("") }}
    {% endif %}
    {% set statuses = {} %}
    {% for result in results %}
        {% do statuses.update({result.node.unique_id: [result.status | string, result.execution_time]}) %}
    {% endfor %}
    {% set is_retry = "retry" in invocation_args_dict.get("invocation_command", "").split()[:3] %}
    {% set reply = shelfcast.ask_python("after_command", {
        "nodes": shelfcast.nodes(),
        "results": statuses,
        "command": {
            "name": "retry" if is_retry else flags.WHICH,
            "run_id": invocation_id,
            "started_at": run_started_at.strftime("%Y-%m-%d %H:%M:%S.%f"),
            "is_demo": shelfcast.is_demo(),
        },
    }) %}
    {% for line in reply.get("answer", []) %}
        {% do log(line, info=true) %}
    {% endfor %}
    {{ return("select error(" ~ shelfcast.text_literal(reply.problem) ~ ")" if reply.problem else "") }}
{% endmacro %}


{% macro runs_nodes() %}
    {{ return(execute and flags.WHICH in ("build", "run", "seed", "snapshot", "test", "retry")) }}
{% endmacro %}


{% macro own_model_ids() %}
    {% set ours = graph.nodes.values() | selectattr("package_name", "eq", "shelfcast") %}
    {{ return(ours | selectattr("resource_type", "eq", "model") | map(attribute="unique_id") | list) }}
{% endmacro %}


{# dbt's graph, as publish/project.py takes it. It holds the host project's nodes too. #}
{% macro nodes() %}
    {% set nodes = {} %}
    {% for node in (graph.nodes.values() | list) + (graph.sources.values() | list) %}
        {% do nodes.update({node.unique_id: {
            "relation": node.get("relation_name"),
            "parents": node.get("depends_on", {}).get("nodes", []),
            "is_of_ordering": "shelfcast_order" in node.tags,
        }}) %}
        {% if node.package_name == "shelfcast" and node.config.get("meta", {}).get("grain") %}
            {% set columns = node.columns.values() | list %}
            {% do nodes[node.unique_id].update({
                "description": node.description,
                "columns": dict(zip(columns | map(attribute="name"), columns | map(attribute="description"))),
                "grain": node.config.meta.grain,
            }) %}
        {% endif %}
    {% endfor %}
    {{ return(nodes) }}
{% endmacro %}


{% macro run_started() -%}
    '{{ run_started_at.strftime("%Y-%m-%d %H:%M:%S.%f") }}'::timestamp
{%- endmacro %}
