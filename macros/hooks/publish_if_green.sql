{# Runs after every node, because a last model would still run when an unrelated test had failed. #}
{% macro publish_if_green(results) %}
    {% if not execute or flags.WHICH not in ("build", "run", "retry") %}
        {{ return("") }}
    {% endif %}
    {% set ours = results | selectattr("node.package_name", "eq", "shelfcast") | list %}
    {% if not ours %}
        {{ return("") }}
    {% endif %}

    {% set passed = ours | selectattr("status", "in", ["success", "pass", "warn", "no-op"]) | map(attribute="node.unique_id") | list %}
    {% set nodes = graph.nodes.values() | selectattr("package_name", "eq", "shelfcast") | list %}
    {% set left_out = nodes | selectattr("resource_type", "in", ["model", "test"]) | rejectattr("unique_id", "in", passed) | list %}
    {% if passed | length < ours | length or left_out or flags.EMPTY %}
        {% set status = "failed" if passed | length < ours | length else "partial" %}
        {% do run_query(shelfcast.log_run("shelfcast_history.runs", status, ours)) %}
        {% do log("Shelfcast: nothing was published or added to the history after this " ~ status ~ " build.", info=true) %}
        {{ return("") }}
    {% endif %}

    {% set at = {} %}
    {% for node in nodes if node.resource_type == "model" %}
        {% do at.update({node.name: node.relation_name}) %}
    {% endfor %}
    {% set record %}
        begin;
        {{ shelfcast.store_forecasts(at.int_history_entries, at.fct_forecast_history) }}
        {% for table in ["shelfcast_history.runs", at.fct_runs] %}
            {{ shelfcast.log_run(table, "green", ours, at.int_run_facts) }}
        {% endfor %}
        commit;
    {% endset %}
    {% do run_query(record) %}

    {% set marts = {} %}
    {% for node in nodes if node.resource_type == "model" and node.fqn[1] == "marts" %}
        {% do marts.update({node.name: node.relation_name}) %}
    {% endfor %}
    {% set request = tojson({"run_id": invocation_id, "marts": marts}) %}
    {% set outcome = fromjson(run_query("select shelfcast_publish(" ~ shelfcast.text_literal(request) ~ ")")[0][0]) %}
    {% for line in outcome.summary %}
        {% do log(line, info=true) %}
    {% endfor %}
    {{ return("select error(" ~ shelfcast.text_literal(outcome.problem) ~ ")" if outcome.problem else "") }}
{% endmacro %}
