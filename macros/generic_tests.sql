{#
    These take `mart` as a ref with its package. dbt's own `model` has none, so in a host project
    it could be the host's model of the same name.
#}

{#
    The stated grain: one row for each combination of these columns. A group for every row of a large
    mart would not fit in memory, so it is read in slices. The result is the first slice's that fails.
#}
{% test one_row_per(model, mart, columns) %}
    {% set rows_in_a_slice = 4000000 %}
    {% set slices = shelfcast.row_count(mart) // rows_in_a_slice + 1 %}
    {% set failing = [] %}
    {% for slice in range(slices - 1) %}
        {% if not failing and run_query(shelfcast.repeated_in(mart, columns, slice, slices) ~ " limit 1").rows %}
            {% do failing.append(slice) %}
        {% endif %}
    {% endfor %}
    {{ shelfcast.repeated_in(mart, columns, failing | first if failing else slices - 1, slices) }}
{% endtest %}

{% macro repeated_in(mart, columns, slice, slices) -%}
    select {{ columns | join(", ") }}
    from {{ mart }}
    where hash({{ "series_id" if "series_id" in columns else columns | join(", ") }}) % {{ slices }} = {{ slice }}
    group by all
    having count(*) > 1
{%- endmacro %}

{% macro row_count(relation) %}
    {% if not execute or load_relation(relation) is none %}
        {{ return(0) }}
    {% endif %}
    {{ return(run_query("select count(*) from " ~ relation)[0][0] | int) }}
{% endmacro %}

{# An invariant that no row may break. A null is not a break. #}
{% test holds(model, mart, condition) %}
    select * from {{ mart }}
    where not ({{ condition }})
{% endtest %}
