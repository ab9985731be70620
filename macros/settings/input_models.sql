{# The relation of each input that is a dbt model. Calling ref() here is what orders the build. #}
{% macro input_models() %}
    {% set relations = {} %}
    {% set inputs = var("inputs", none) %}
    {% for name, source in (inputs if inputs is mapping else {}).items() %}
        {% if source is mapping and source.get("model") is string %}
            {# dbt warns of a package that refers to the host's model without naming the host. #}
            {% set package, _, model = source["model"].rpartition(".") %}
            {% do relations.update({name: ref(package or project_name, model).render()}) %}
        {% endif %}
    {% endfor %}
    {{ return(relations) }}
{% endmacro %}
