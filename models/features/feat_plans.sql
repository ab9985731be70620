{% set columns = driver_columns(['plan', 'event']) %}
{% set plans = columns | select('ne', 'price') | select('ne', 'base_price') | list %}
{% set has_discount = 'price' in columns and 'base_price' in columns %}
{% set shared = plans | reject('in', driver_columns(['event'])) | list + ['plan__discount_share'] * has_discount %}
{% set varies = built_rows(ref('shelfcast', 'int_nodes'), 'where product_id is not null limit 1') | length > 0 %}

-- Each plan in the form that the learners use. Prices are logged, so a difference is a ratio.
with own as (
    select
        node_index,
        period_index,
        nodes.is_leaf,
        nodes.store_id,
        nodes.category,
        nodes.product_id,
        {% for column in plans %}
            {{ column }},
        {% endfor %}
        {% for column in ['price', 'base_price'] if column in columns %}
            {{ column }},
            ln({{ column }}) as plan__log_{{ column }},
        {% endfor %}
        {% if has_discount %}
            1 - price / base_price as plan__discount_share,
        {% endif %}
        is_open,
        -- A newer node may not have sold anything by the origin, so it is nobody's neighbour yet.
        is_open > 0 and period_index - nodes.first_index > {{ setting('horizon') }} as is_established
    from {{ ref('shelfcast', 'int_panel') }}
    inner join {{ ref('shelfcast', 'int_nodes') }} as nodes using (node_index)
)

select
    node_index,
    period_index,
    {% if varies %}
        {% for column in shared %}
            {% set name = column[6:] %}
            avg({{ column }}) filter (is_established) over shelf as rivals__{{ name }},
            avg({{ column }}) filter (is_established) over chain as chain__{{ name }},
        {% endfor %}
        {% if 'price' in columns %}
            ln(price / avg(price) filter (is_established) over shelf) as plan__log_relative_price,
        {% endif %}
    {% endif %}
    {% if columns %}
        columns('^(plan|event)__'),
    {% endif %}
    is_open as opening__share
from own
window
    shelf as (partition by is_leaf, store_id, category, period_index),
    chain as (partition by is_leaf, product_id, category, period_index)
