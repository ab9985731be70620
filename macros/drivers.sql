{# Rows of an upstream table, for models whose columns depend on the data. Empty until it is built. #}
{% macro built_rows(relation, clause="") %}
    {% if not execute or load_relation(relation) is none %}
        {{ return([]) }}
    {% endif %}
    {{ return(run_query("select * from " ~ relation ~ " " ~ clause).rows) }}
{% endmacro %}


{# The columns of the drivers that passed screening, with these roles: plan, event or signal. #}
{% macro driver_columns(roles) %}
    {% set rows = built_rows(ref("shelfcast", "driver_screening"), "where dropped_because is null order by column_name") %}
    {{ return(rows | selectattr("role", "in", roles) | map(attribute="column_name") | list) }}
{% endmacro %}


{# The same for one role, as names without their family. The two prices have none, and are left out. #}
{% macro driver_names(role) %}
    {% set names = [] %}
    {% for column in driver_columns([role]) if column.startswith(role ~ "__") %}
        {% do names.append(column.removeprefix(role ~ "__")) %}
    {% endfor %}
    {{ return(names) }}
{% endmacro %}


{# An availability flag as a share from 0 to 1. With no flag, all of the period is available. #}
{% macro as_share(flag) -%}
    greatest(least(coalesce({{ flag }}, 1), 1), 0)
{%- endmacro %}


{# Whether the plans are finer than the series, so that each series is made of parts. #}
{% macro has_parts() %}
    {{ return(any_row(ref("shelfcast", "int_part_keys"), "is_finer")) }}
{% endmacro %}


{# Whether any origin has no slow movers, and so is given the features in families.OF_PEERS. #}
{% macro needs_peer_features() %}
    {{ return(any_row(
        ref("shelfcast", "feat_activity"),
        "period_index not in (select period_index from " ~ ref("shelfcast", "feat_activity") ~ " where is_slow_mover group by all)"
    )) }}
{% endmacro %}

{# The keys that tell one part from another. #}
{% macro part_keys() %}
    {% set keys = [] %}
    {% for cuts in built_rows(ref("shelfcast", "int_part_keys")) %}
        {% for key in all_keys() if cuts[key] %}
            {% do keys.append(key) %}
        {% endfor %}
    {% endfor %}
    {{ return(keys or series_keys()) }}
{% endmacro %}

{# Whether an upstream table has a row that meets the condition. #}
{% macro any_row(relation, condition) %}
    {{ return(built_rows(relation, "where " ~ condition ~ " limit 1") | length > 0) }}
{% endmacro %}

{# A user's name as part of a column name: plain letters, and unique within `partition`. #}
{% macro column_name_for(name, partition="true") -%}
    {%- set plain = "left(trim(regexp_replace(lower(strip_accents(" ~ name ~ ")), '[^a-z0-9]+', '_', 'g'), '_'), 60)" -%}
    case
        when count(*) over (partition by {{ partition }}, {{ plain }}) = 1
            -- feat_plans makes these from the prices.
            and {{ plain }} not in ('', 'log_price', 'log_base_price', 'log_relative_price', 'discount_share')
            then {{ plain }}
        else concat_ws('_', nullif({{ plain }}, ''), md5({{ name }})[:6])
    end
{%- endmacro %}


{% macro combine(value, method) -%}
    case any_value({{ method }})
        when 'sum' then sum({{ value }})
        when 'min' then min({{ value }})
        when 'max' then max({{ value }})
        else avg({{ value }})
    end
{%- endmacro %}


{# A mean by earlier sales; a plain one while there are none. #}
{% macro weighted_mean(value, weight) -%}
    coalesce(
        sum({{ value }} * {{ weight }}) / nullif(sum({{ weight }}) filter ({{ value }} is not null), 0),
        avg({{ value }})
    )
{%- endmacro %}


{% macro ratio(numerator, denominator) -%}
    ({{ numerator }}) / nullif({{ denominator }}, 0)
{%- endmacro %}


{# The names, without their family, of a built relation's columns such as plan__promo. #}
{% macro feature_names(relation, family) %}
    {% set names = [] %}
    {% for column in adapter.get_columns_in_relation(relation) if column.name.startswith(family ~ "__") %}
        {% do names.append(column.name.removeprefix(family ~ "__")) %}
    {% endfor %}
    {{ return(names) }}
{% endmacro %}
