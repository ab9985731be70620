{# dbt run-operation shelfcast.publish --args '{accept: [FINDING], series: {KEY: VALUE}}' #}
{% macro publish(accept=[], series={}) %}
    {% set findings = [accept] if accept is string or accept is not iterable else accept %}
    {% do shelfcast.operate("publish", {
        "nodes": shelfcast.nodes(),
        "publish_dir": var("publish_dir", none),
        "accepted": findings | map("string") | list,
        "series": series,
    }) %}
{% endmacro %}


{# dbt run-operation shelfcast.roll_back #}
{% macro roll_back() %}
    {% do shelfcast.operate("roll_back", {"nodes": shelfcast.nodes(), "given": shelfcast.given_vars()}) %}
{% endmacro %}


{# dbt run-operation shelfcast.export_history --args '{path: history.parquet}' #}
{% macro export_history(path="history.parquet") %}
    {% do shelfcast.operate("export_history", {"nodes": shelfcast.nodes(), "path": path}) %}
{% endmacro %}


{# dbt run-operation shelfcast.restore_history --args '{path: history.parquet}' #}
{% macro restore_history(path="history.parquet", if_exists=false) %}
    {% do shelfcast.operate("restore_history", {"nodes": shelfcast.nodes(), "path": path, "if_exists": if_exists}) %}
{% endmacro %}


{% macro operate(name, arguments) %}
    {% for line in shelfcast.insist(name, arguments) %}
        {% do log(line, info=true) %}
    {% endfor %}
{% endmacro %}
