{# Each mart's YAML states its `grain`, the columns that are `required`, and the `rules` that no row may break. #}
{% set marts = {} %}
{% for name in mart_names() %}
    {% set relation = ref('shelfcast', name) %}
    {% if execute and is_current(name) %}
        {% set stated = graph.nodes['model.shelfcast.' ~ name].config.meta %}
        {% do marts.update({name: dict(stated, relation=relation.render())}) %}
    {% endif %}
{% endfor %}

select unnest(({{ call_python('check_marts', {'marts': marts}) }}::json -> 'answer')::varchar[]) as broken_rule
