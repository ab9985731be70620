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
