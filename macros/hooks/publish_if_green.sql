{# Runs after every node, because a last model would still run when an unrelated test had failed. #}
{% macro publish_if_green(results) %}
    {% if not shelfcast.runs_nodes() or not results %}
        {{ return("") }}
    {% endif %}
    {% do run_query(shelfcast.record_results(results)) %}

    {% set ours = results | selectattr("node.package_name", "eq", "shelfcast") | list %}
    {% set is_retry = flags.WHICH == "retry" or "retry" in invocation_args_dict.get("invocation_command", "").split()[:3] %}
    {% if not is_retry and (flags.WHICH not in ("build", "run") or not ours) %}
        {{ return("") }}
    {% endif %}

    {# Any failure stops it, so that a command which has published never ends with an error. #}
    {% set failed = results | rejectattr("status", "in", ["success", "pass", "warn", "no-op", "reused"]) | list %}
    {% if failed %}
        {% set theirs = failed | rejectattr("status", "eq", "skipped") | map(attribute="node")
            | rejectattr("package_name", "eq", "shelfcast") | map(attribute="name") | sort %}
        {% set outcome = {"status": "failed", "lines": [
            "These failed in your own project: " ~ theirs[:3] | join(", ") ~ ". To build only Shelfcast, what it reads "
            ~ "and what reads it, run shelfcast build, or give dbt --select +package:shelfcast+."
        ] if theirs else []} %}
    {% elif flags.WHICH == "run" %}
        {% set outcome = {"status": "partial", "lines": ["Test it, then run dbt run-operation shelfcast.publish."]} %}
    {% else %}
        {% set outcome = shelfcast.ask_publisher("publish", {
            "publish_dir": var("publish_dir", none), "was_asked": false, "accepted": []
        }) %}
    {% endif %}

    {% if outcome.status in ("failed", "partial") %}
        {% if not ours %}
            {{ return("") }}
        {% endif %}
        {% do run_query(shelfcast.log_run(outcome.status, ours)) %}
        {% do log("Shelfcast: nothing was published or added to the history after this " ~ outcome.status ~ " build.", info=true) %}
    {% endif %}
    {% set is_whole = flags.WHICH == "build" and not shelfcast.own_model_ids() | reject("in", selected_resources) | list %}
    {% if outcome.status in ("unpublished", "held") or is_whole and not failed and outcome.status != "green" %}
        {{ return("select error(" ~ shelfcast.text_literal(outcome.lines | join("\n")) ~ ")") }}
    {% endif %}
    {% for line in outcome.lines %}
        {% do log(line, info=true) %}
    {% endfor %}
    {{ return("") }}
{% endmacro %}


{# The `status` that fct_runs would give the run, and the `lines` to show. #}
{% macro ask_publisher(name, arguments) %}
    {% set nodes = {} %}
    {% for node in (graph.nodes.values() | list) + (graph.sources.values() | list) %}
        {% do nodes.update({node.unique_id: {
            "name": node.name,
            "kind": "ephemeral" if node.config.get("materialized") == "ephemeral" else node.resource_type,
            "is_ours": node.package_name == "shelfcast",
            "is_mart": node.package_name == "shelfcast" and node.resource_type == "model" and node.fqn[1] == "marts",
            "relation": node.get("relation_name"),
            "parents": node.get("depends_on", {}).get("nodes", []),
        }}) %}
    {% endfor %}
    {% for test in graph.nodes.values() if test.get("test_metadata", {}).get("name") == "one_row_per" and test.package_name == "shelfcast" %}
        {% set mart = graph.nodes[test.attached_node] %}
        {% set columns = mart.columns.values() | list %}
        {% do nodes[mart.unique_id].update({
            "description": mart.description,
            "columns": dict(zip(columns | map(attribute="name"), columns | map(attribute="description"))),
            "grain": test.test_metadata.kwargs.columns,
        }) %}
    {% endfor %}
    {% set reply = shelfcast.ask_python(name, dict(arguments, nodes=nodes)) %}
    {{ return(reply.get("answer") or {"status": "unpublished", "lines": [reply.problem]}) }}
{% endmacro %}
