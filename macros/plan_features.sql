{#
    Each plan in the form that the learners use. Prices are logged, so a difference is a ratio.
    `panel` has the columns of int_panel. If it holds several versions of that, `version` names the
    column that tells them apart.

    What a promotion takes from its substitutes is in step with what it gains, so a product's plans count
    for the others by its `pull`: its sales over theirs.
#}
{% macro plan_features(panel, version=none) -%}
    {% set within = version ~ ', ' if version else '' %}
    {% set plans = driver_names('plan') %}
    {% set events = driver_names('event') %}
    {% set prices = ['price', 'base_price'] | select('in', driver_columns(['plan'])) | list %}
    {% set has_products = any_row(ref('shelfcast', 'int_nodes'), 'product_id is not null') %}
    {% if prices | length == 2 %}
        {% set plans_and_discount = plans + ['discount_share'] %}
    {% else %}
        {% set plans_and_discount = plans %}
    {% endif %}

    with own as (
        select
            panel.*,
            nodes.is_leaf,
            nodes.store_id,
            nodes.category,
            nodes.product_id,
            coalesce(pulls.pull, 0) * (is_open > 0)::integer as pull,
            {% if 'discount_share' in plans_and_discount %}
                1 - price / base_price as plan__discount_share,
            {% endif %}
            -- A newer node may not have sold anything by the origin, so it is nobody's neighbour yet.
            is_open > 0 and period_index - nodes.first_index > {{ setting('horizon') }} as is_established
        from {{ panel }} as panel
        inner join {{ ref('shelfcast', 'int_nodes') }} as nodes using (node_index)
        left join {{ ref('shelfcast', 'feat_pulls') }} as pulls using (node_index, period_index)
    )

    select
        {{ within }}node_index,
        period_index,
        {% for name in plans_and_discount %}
            plan__{{ name }},
        {% endfor %}
        {% for price in prices %}
            ln({{ price }}) as plan__log_{{ price }},
        {% endfor %}
        {% for name in events %}
            event__{{ name }},
        {% endfor %}
        {% if has_products %}
            {% for name in plans_and_discount %}
                (sum(plan__{{ name }} * pull) over shelf - coalesce(plan__{{ name }} * pull, 0))
                / nullif(sum(pull) over shelf, 0) as rivals__{{ name }},
                avg(plan__{{ name }}) filter (is_established) over chain as chain__{{ name }},
            {% endfor %}
            {% if 'price' in prices %}
                ln(price * nullif(sum(pull) filter (price > 0) over shelf, 0) / sum(price * pull) over shelf)
                    as plan__log_relative_price,
            {% endif %}
        {% endif %}
        is_open as opening__share
    from own
    window
        shelf as (partition by {{ within }}is_leaf, store_id, category, period_index),
        chain as (partition by {{ within }}is_leaf, product_id, category, period_index)
{%- endmacro %}


{# Whether any origin has no slow movers, and so is given the features in families.OF_PEERS. #}
{% macro needs_peer_features() %}
    {{ return(any_row(
        ref("shelfcast", "feat_activity"),
        "period_index not in (select period_index from " ~ ref("shelfcast", "feat_activity") ~ " where is_slow_mover group by all)"
    )) }}
{% endmacro %}
