{#
    A table that one statement replaces. dbt's own builds a second table, renames both and drops the
    old one, which on a small chain takes as long as the models themselves. It is for SQL models
    with no contract.
#}
{% materialization replaced_table, adapter="duckdb" %}
    {% set relation, existing = this.incorporate(type="table"), load_cached_relation(this) %}
    {% if existing is not none and not existing.is_table %}
        {% do adapter.drop_relation(existing) %}
    {% endif %}
    {{ run_hooks(pre_hooks, inside_transaction=false) }}
    {{ run_hooks(pre_hooks, inside_transaction=true) }}
    {% call statement("main") %}
        create or replace table {{ relation }} as (
            {{ compiled_code }}
        )
    {% endcall %}
    {{ run_hooks(post_hooks, inside_transaction=true) }}
    {% do persist_docs(relation, model) %}
    {% do adapter.commit() %}
    {{ run_hooks(post_hooks, inside_transaction=false) }}
    {{ return({"relations": [relation]}) }}
{% endmaterialization %}
