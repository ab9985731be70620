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

    {% if ours | rejectattr("status", "in", ["success", "pass", "warn", "no-op"]) | list %}
        {% set outcome = {"status": "failed", "lines": []} %}
    {% elif flags.WHICH == "run" %}
        {% set outcome = {"status": "partial", "lines": ["Test it, then run dbt run-operation shelfcast.publish."]} %}
    {% else %}
        {% set outcome = shelfcast.ask_publisher({"was_asked": false}) %}
    {% endif %}

    {% if outcome.status in ("failed", "partial") %}
        {% if not ours %}
            {{ return("") }}
        {% endif %}
        {% do run_query(shelfcast.log_run(outcome.status, ours)) %}
        {% do log("Shelfcast: nothing was published or added to the history after this " ~ outcome.status ~ " build.", info=true) %}
    {% elif outcome.status in ("unpublished", "held") %}
        {{ return("select error(" ~ shelfcast.text_literal(outcome.lines | join("\n")) ~ ")") }}
    {% endif %}
    {% for line in outcome.lines %}
        {% do log(line, info=true) %}
    {% endfor %}
    {{ return("") }}
{% endmacro %}


{# The `status` that fct_runs would give the run, and the `lines` to show. #}
{% macro ask_publisher(request) %}
    {% if not run_query("from duckdb_functions() where function_name = 'shelfcast_publish'").rows %}
        {{ return({"status": "partial", "lines": [
            "Only a whole dbt build can publish with this profile. To publish in other ways, add "
            ~ "`plugins: [{module: shelfcast.steps.plugin}]` to its output in profiles.yml."
        ]}) }}
    {% endif %}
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
    {% set request = tojson(dict(request, nodes=nodes, publish_dir=var("publish_dir", none))) %}
    {{ return(fromjson(run_query("select shelfcast_publish(" ~ shelfcast.text_literal(request) ~ ")")[0][0])) }}
{% endmacro %}
