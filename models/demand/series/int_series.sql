-- The keys here include those that can be looked up: a store's region, a product's category.
select
    series_index,
    series_id,
    partition_key,
    {% for key in all_keys() %}
        {% if key in series_keys() or implied_by().get(key) in series_keys() %}
            arg_min({{ key }}, (first_index, subseries_index)) as {{ key }},
        {% else %}
            null::varchar as {{ key }},
        {% endif %}
    {% endfor %}
    min(first_index) as first_index
from {{ ref('shelfcast', 'int_subseries') }}
group by series_index, series_id, partition_key
order by series_index
