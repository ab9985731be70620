{% macro text_literal(value) -%}
    '{{ value | string | replace("'", "''") }}'
{%- endmacro %}


{% macro text_list(values) -%}
    [{% for value in values %}{{ text_literal(value) }}{{ ", " if not loop.last }}{% endfor %}]::varchar[]
{%- endmacro %}


{# Whether a column is among the user's words, whatever their case. #}
{% macro is_listed(column, words) -%}
    {%- if words -%}
        lower({{ column }}) in (
            {%- for word in words %}lower({{ text_literal(word | string | trim) }}){{ ", " if not loop.last }}{% endfor -%}
        )
    {%- else -%}
        false
    {%- endif -%}
{%- endmacro %}


{#
    Ends a model's query, and stops the build with the `message` column of `problems` if that has
    any rows. It is a union, not a filter, because a filter is not evaluated when there are no rows.
#}
{% macro stop_on(problems, column) -%}
    union all by name
    select error(string_agg(distinct message, chr(10) order by message)) as {{ column }}
    from {{ problems }}
    having count(*) > 0
{%- endmacro %}
