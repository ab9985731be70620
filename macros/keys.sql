{# The five keys as a column list. #}
{% macro key_columns(relation=none) -%}
    {%- for key in all_keys() %}{{ relation ~ "." if relation }}{{ key }}{{ ", " if not loop.last }}{% endfor -%}
{%- endmacro %}


{# The series_keys setting, with each key once. #}
{% macro series_keys() %}
    {{ return(setting("series_keys") | unique | list) }}
{% endmacro %}


{# The column of `stores` or `products` that a blank key is taken from. #}
{% macro looked_up(key) -%}
    {{ {"region": "stores.region", "category": "products.category"}.get(key, "null") }}
{%- endmacro %}


{# What a blank key is called: `Unknown` if it is a gap, and `All` if no input supplies it. #}
{% macro blank_key(key) -%}
    (select if({{ key }}, 'Unknown', 'All') from {{ ref("shelfcast", "stg_supplied_keys") }})
{%- endmacro %}


{# Equal keys, where two nulls are equal. #}
{% macro same_keys(left, right) -%}
    {%- for key in all_keys() %}
        {{ "and " if not loop.first }}{{ left }}.{{ key }} is not distinct from {{ right }}.{{ key }}
    {%- endfor %}
{%- endmacro %}


{# The keys that make a series; the others are null. #}
{% macro series_key_columns(relation) -%}
    {%- for key in all_keys() %}
        {{ relation ~ "." ~ key if key in series_keys() else "null::varchar" }} as {{ key }}{{ "," if not loop.last }}
    {%- endfor %}
{%- endmacro %}


{# A digest of the keys. It depends on nothing else, so it is stable between builds. #}
{% macro keys_digest(relation=none) -%}
    md5(to_json([{{ key_columns(relation) }}])::varchar)[:16]
{%- endmacro %}


{#
    Pairs each scope (keys, where null means "any") with the members that it covers. Blanking a
    member's keys to each pattern in use turns the match into a hash join.
#}
{% macro match_scopes(scopes, scope_id, members, member_id) -%}
    with patterns as (
        select distinct
            {%- for key in all_keys() %}
            {{ key }} is not null as by_{{ key }}{{ "," if not loop.last }}
            {%- endfor %}
        from {{ scopes }}
    ),

    blanked as (
        select distinct
            members.{{ member_id }},
            {%- for key in all_keys() %}
            case when patterns.by_{{ key }} then members.{{ key }} end as {{ key }}{{ "," if not loop.last }}
            {%- endfor %}
        from {{ members }} as members
        cross join patterns
    )

    select scopes.{{ scope_id }}, blanked.{{ member_id }}
    from {{ scopes }} as scopes
    inner join blanked on {{ same_keys("scopes", "blanked") }}
{%- endmacro %}


{# Rows with the series that each belongs to, if any. Rows may be finer than the series. #}
{% macro with_series(rows) -%}
    select given.*, series.series_index
    from {{ rows }} as given
    left join {{ ref("shelfcast", "stg_stores") }} as stores on given.store_id = stores.store_id
    left join {{ ref("shelfcast", "stg_products") }} as products on given.product_id = products.product_id
    left join {{ ref("shelfcast", "int_series") }} as series
        on true
        {%- for key in all_keys() if key in series_keys() %}
            and series.{{ key }} = coalesce(given.{{ key }}, {{ looked_up(key) }}, 'All')
        {%- endfor %}
{%- endmacro %}


{# Whether the plans are finer than the series, so that each series is made of sub-series. #}
{% macro has_subseries() %}
    {{ return(any_row(ref("shelfcast", "int_subseries_keys"), "is_finer")) }}
{% endmacro %}


{# The keys that tell one sub-series from another. #}
{% macro subseries_keys() %}
    {% set keys = [] %}
    {% for cuts in built_rows(ref("shelfcast", "int_subseries_keys")) %}
        {% for key in all_keys() if cuts[key] %}
            {% do keys.append(key) %}
        {% endfor %}
    {% endfor %}
    {{ return(keys or series_keys()) }}
{% endmacro %}


{# The sub-series that each scope of the scenarios covers. #}
{% macro scenario_reach() -%}
    {%- set scopes -%}
        (select distinct scope_rank, {{ key_columns() }} from {{ ref("shelfcast", "int_scenario_rows") }})
    {%- endset -%}
    {{ match_scopes(scopes, "scope_rank", ref("shelfcast", "int_subseries"), "subseries_index") }}
{%- endmacro %}


{# The series as the marts show them: keys that are not series keys are null. #}
{% macro series_labels() -%}
    (
        select series_index, series_id, {{ series_key_columns("series") }}
        from {{ ref("shelfcast", "int_series") }} as series
    )
{%- endmacro %}
