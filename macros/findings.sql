{# A template for that many things. `#` stands for the count, and `[one|many]` for the words that agree with it. #}
{% macro worded(template, count) -%}
    replace(
        regexp_replace({{ template }}, '\[([^|]*)\|([^\]]*)\]', if({{ count }} = 1, '\1', '\2'), 'g'),
        '#', format('{:,}', {{ count }})
    )
{%- endmacro %}


{# Where a row of an input came from. #}
{% macro file_and_line() -%}
    (file || ', line ' || line)
{%- endmacro %}


{# A series' keys as one label. #}
{% macro keys_label(relation=none) -%}
    concat_ws(' / ', {{ key_columns(relation) }})
{%- endmacro %}


{# Offenders among the sales' keys. With no lookup at all, there are none. #}
{% macro sales_missing_from(lookup, key) -%}
    select {{ key }} as subject, count(*) as size
    from {{ ref("shelfcast", "stg_sales") }}
    anti join {{ lookup }} using ({{ key }})
    where {{ key }} != 'All' and exists (select 1 from {{ lookup }})
    group by subject
{%- endmacro %}


{# Whatever else is seen in these series follows from the fault in their sales, and is left unsaid. #}
{% macro series_with_bad_sales() -%}
    (select series_index from {{ output_of("orders", "faults") }} where withholds_order and is_in_sales)
{%- endmacro %}


{#
    What every stage has found. A row has its `finding`, and a `subject` to show as an example. It stands
    for `size` things, or for one. A row about a series has its `series_index`, its periods and a `reason`.
#}
{% macro gathered_findings() -%}
    (
        select *
        from (
            {%- for model in ["input_findings", "demand_findings", "series_findings", "forecast_findings"] %}
            select * from {{ ref("shelfcast", model) }} union all by name
            {%- endfor %}
            select * from {{ output_of("orders", "findings") }}
        )
        where series_index is null or series_index not in {{ series_with_bad_sales() }}
    )
{%- endmacro %}
