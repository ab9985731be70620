{% set implied = implied_by() %}
{% set listed = implied.keys() | list + implied.values() | list %}
{% set finer = all_keys() | reject('in', series_keys()) | list %}
{% for key, by in implied.items() if by in series_keys() and key in finer %}
    {% do finer.remove(key) %}
{% endfor %}

-- An override may name keys that the series lack. It then speaks for that share of each series.
-- An attribute that it names stands for the products or stores that have it.
with overrides as (
    select * from {{ ref('shelfcast', 'stg_overrides') }}
),

scopes as (
    select
        override_id,
        {% for key in all_keys() %}
            {% if key in finer %}
                null::varchar as {{ key }},
            {% elif implied.get(key) in finer %}
                coalesce(overrides.{{ key }}, {{ looked_up(key) }}) as {{ key }},
            {% else %}
                overrides.{{ key }},
            {% endif %}
        {% endfor %}
        {% for key in finer %}
            -- Of a key that the sales lack, no share can be known.
            if(supplied.{{ key }}, overrides.{{ key }}, null) as finer_{{ key }},
        {% endfor %}
        {% for group_key, key in implied.items() %}
            if(supplied.{{ key }}, overrides.{{ key }}_in, null) as {{ key }}_in,
            if(supplied.{{ key }}, null, overrides.{{ group_key }}_in) as {{ group_key }}_in,
        {% endfor %}
        to_json([
            {% for key in finer %}overrides.{{ key }}, {% endfor %}overrides.levels
        ]) as finer_keys,
        to_json([
            {% for key in finer %}
                (overrides.{{ key }} is null)::varchar,
            {% endfor %}
            json_keys(overrides.levels)::varchar
        ]) as finer_pattern,
        coalesce(
            {% for key in finer %}finer_{{ key }}, {% endfor %}null::varchar
        ) is not null
        {% for key in implied.values() if key in finer %}
            or supplied.{{ key }} and overrides.{{ key }}_in is not null
        {% endfor %} as has_share
    from overrides
    cross join {{ ref('shelfcast', 'stg_supplied_keys') }} as supplied
    left join {{ ref('shelfcast', 'stg_stores') }} as stores on overrides.store_id = stores.store_id
    left join {{ ref('shelfcast', 'stg_products') }} as products on overrides.product_id = products.product_id
),

matches as (
    {{ match_scopes('scopes', 'override_id', ref('shelfcast', 'int_series'), 'series_index') }}
),

slices as (
    select
        series.series_index,
        {% for key in finer %}
            sales.{{ key }},
        {% endfor %}
        greatest({{ measure_total() }}, 0) as volume,
        volume / nullif(sum(volume) over (partition by series.series_index), 0) as share
    from {{ ref('shelfcast', 'stg_sales') }} as sales
    inner join {{ ref('shelfcast', 'int_series') }} as series using ({{ series_keys() | join(', ') }})
    where
        (select count(*) from scopes where has_share) > 0
        and sales.date > {{ add_periods(last_period('period_end'), -periods_in('year')) }}
    group by series.series_index{% for key in finer %}, sales.{{ key }}{% endfor %}
)

select
    override_id,
    matches.series_index,
    -- Overrides of one family add up. Of different families, the last made wins.
    hash(to_json([{{ key_columns('scopes') }}]), scopes.finer_pattern) as family,
    scopes.finer_keys,
    sum(slices.share) as key_share
from matches
inner join scopes using (override_id)
inner join {{ ref('shelfcast', 'int_series') }} as series using (series_index)
left join slices
    on
        scopes.has_share and matches.series_index = slices.series_index
        {% for key in finer %}
            and coalesce(scopes.finer_{{ key }} = slices.{{ key }}, true)
        {% endfor %}
        {% for key in implied.values() if key in finer %}
            and coalesce(list_contains(scopes.{{ key }}_in, slices.{{ key }}), true)
        {% endfor %}
where
    {% for key in listed %}
        {{ "and" if not loop.first }} coalesce(list_contains(scopes.{{ key }}_in, series.{{ key }}), true)
    {% endfor %}
group by override_id, matches.series_index, family, scopes.finer_keys, scopes.has_share
having not scopes.has_share or key_share > 0
