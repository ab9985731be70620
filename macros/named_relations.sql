{# One row with the settings and the name of each model's relation, for Python to read them by. #}
{% macro named_relations(models) -%}
    select
        settings,
        {% for name in models %}
            {{ text_literal(ref("shelfcast", name).render()) }} as {{ name }}{{ "," if not loop.last }}
        {% endfor %}
    from {{ ref("shelfcast", "checked_settings") }}
{%- endmacro %}
