{% macro ratio(numerator, denominator) -%}
    ({{ numerator }}) / nullif({{ denominator }}, 0)
{%- endmacro %}


{# A mean by earlier sales; a plain one while there are none. #}
{% macro weighted_mean(value, weight) -%}
    coalesce(
        sum({{ value }} * {{ weight }}) / nullif(sum({{ weight }}) filter ({{ value }} is not null), 0),
        avg({{ value }})
    )
{%- endmacro %}


{% macro combine(value, method) -%}
    case any_value({{ method }})
        when 'sum' then sum({{ value }})
        when 'min' then min({{ value }})
        when 'max' then max({{ value }})
        else avg({{ value }})
    end
{%- endmacro %}
