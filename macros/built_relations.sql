{# Rows of an upstream table, for models whose columns depend on the data. Empty until it is built. #}
{% macro built_rows(relation, clause="") %}
    {% if not execute or not is_built(relation) %}
        {{ return([]) }}
    {% endif %}
    {{ return(run_query("select * from " ~ relation ~ " " ~ clause).rows) }}
{% endmacro %}


{# Whether an upstream table has a row that meets the condition. #}
{% macro any_row(relation, condition) %}
    {{ return(built_rows(relation, "where " ~ condition ~ " limit 1") | length > 0) }}
{% endmacro %}


{# The names, without their family, of a built relation's columns such as plan__promo. #}
{% macro feature_names(relation, family) %}
    {% set names = [] %}
    {% for column in adapter.get_columns_in_relation(relation) if column.name.startswith(family ~ "__") %}
        {% do names.append(column.name.removeprefix(family ~ "__")) %}
    {% endfor %}
    {{ return(names) }}
{% endmacro %}


{# dbt's own list of relations lacks the outputs of Python models. #}
{% macro is_built(relation) %}
    {{ return(load_relation(relation) is not none or run_query(
        "from duckdb_tables() where schema_name = '" ~ relation.schema ~ "' and table_name = '" ~ relation.identifier ~ "'"
    ).rows | length > 0) }}
{% endmacro %}
