{#
    A table or view that one statement replaces. dbt's own make a second relation, rename both and
    drop the old one, which on a small chain takes as long as the models themselves.
#}
{% materialization replaced_table, adapter="duckdb" %}
    {{ return(shelfcast.replace_relation("table")) }}
{% endmaterialization %}


{% materialization replaced_view, adapter="duckdb" %}
    {{ return(shelfcast.replace_relation("view")) }}
{% endmaterialization %}


{% macro replace_relation(kind) %}
    {% set relation, existing = this.incorporate(type=kind), load_cached_relation(this) %}
    {% if existing is not none and existing.type != kind %}
        {% do adapter.drop_relation(existing) %}
    {% endif %}
    {% set is_enforced = config.get("contract").enforced %}
    {% do get_assert_columns_equivalent(compiled_code) if is_enforced and not shelfcast.has_its_columns(compiled_code) %}
    {{ shelfcast.run_each(pre_hooks) }}
    {% call statement("main", auto_begin=false) -%}
        create or replace {{ kind }} {{ relation }} as (
            select {{ model.columns | map("tojson") | join(", ") if is_enforced else "*" }} from ({{ compiled_code }}
            )
        )
    {%- endcall %}
    {{ shelfcast.run_each(post_hooks) }}
    {% do persist_docs(relation, model) if config.get("persist_docs") %}
    {{ return({"relations": [relation]}) }}
{% endmacro %}


{# dbt's own check of a contract is slow, so it is called only to word a breach. #}
{% macro has_its_columns(query) %}
    {% set promised = model.columns.values() | map(attribute="data_type") | map("upper") %}
    {% set found = adapter.get_column_schema_from_query(query) %}
    {{ return(dict(zip(model.columns, promised)) == dict(zip(found | map(attribute="name"), found | map(attribute="dtype")))) }}
{% endmacro %}


{# Each statement commits by itself, so there is no transaction for a hook to be in. #}
{% macro run_each(hooks) %}
    {% for hook in hooks %}
        {% do run_query(render(hook.sql)) %}
    {% endfor %}
{% endmacro %}
