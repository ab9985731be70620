{# The stated grain: one row for each combination of these columns. #}
{% test one_row_per(model, columns) %}
    select {{ columns | join(", ") }}
    from {{ model }}
    group by all
    having count(*) > 1
{% endtest %}


{# An invariant that no row may break. A null is not a break. #}
{% test holds(model, condition) %}
    select * from {{ model }}
    where not ({{ condition }})
{% endtest %}
