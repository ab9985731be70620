{#
    These take `mart` as a ref with its package. dbt's own `model` has none, so in a host project
    it could be the host's model of the same name.
#}

{# The stated grain: one row for each combination of these columns. #}
{% test one_row_per(model, mart, columns) %}
    select {{ columns | join(", ") }}
    from {{ mart }}
    group by all
    having count(*) > 1
{% endtest %}


{# An invariant that no row may break. A null is not a break. #}
{% test holds(model, mart, condition) %}
    select * from {{ mart }}
    where not ({{ condition }})
{% endtest %}
