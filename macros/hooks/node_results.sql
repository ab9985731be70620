{#
    How and when each node last ran, whichever command ran it. Publishing is decided from this, so
    that it works the same after one build, a retry, or an orchestrator's separate steps.
#}
{% macro runs_nodes() %}
    {{ return(execute and flags.WHICH in ("build", "run", "seed", "snapshot", "test", "retry")) }}
{% endmacro %}


{# A node stays `started` if its command is killed, and so counts as unfinished. #}
{% macro record_started(node_ids) %}
    create schema if not exists shelfcast_setup;
    create table if not exists shelfcast_setup.node_results (
        node_id varchar primary key, status varchar, started_at timestamp, finished_at timestamp
    );
    create table if not exists shelfcast_setup.model_queries (relation varchar primary key, query varchar);
    {% if node_ids %}
        insert or replace into shelfcast_setup.node_results values
        {% for node_id in node_ids %}
            ({{ shelfcast.text_literal(node_id) }}, 'started', {{ shelfcast.run_started() }}, null){{ "," if not loop.last }}
        {% endfor %};
    {% endif %}
{% endmacro %}


{% macro record_results(results) %}
    {% set now = modules.datetime.datetime.now(run_started_at.tzinfo) %}
    insert or replace into shelfcast_setup.node_results values
    {% for result in results %}
        {% set started = result.timing | map(attribute="started_at") | select | first | default(now) %}
        {% set finished = result.timing | map(attribute="completed_at") | select | list | last | default(now) %}
        (
            {{ shelfcast.text_literal(result.node.unique_id) }}, '{{ result.status }}',
            '{{ started.strftime("%Y-%m-%d %H:%M:%S.%f") }}', '{{ finished.strftime("%Y-%m-%d %H:%M:%S.%f") }}'
        ){{ "," if not loop.last }}
    {% endfor %};

    {# Accepting, publishing and rolling back change what some tables should hold, and fill them again. #}
    {% for node in results | selectattr("status", "eq", "success") | map(attribute="node")
        if node.package_name == "shelfcast" and node.resource_type == "model" and node.language == "sql"
        and node.config.materialized in ("table", "replaced_table") %}
        {{ "insert or replace into shelfcast_setup.model_queries values" if loop.first }}
        ({{ shelfcast.text_literal(node.relation_name) }}, {{ shelfcast.text_literal(node.compiled_code) }}){{ ";" if loop.last else "," }}
    {% endfor %}
{% endmacro %}
