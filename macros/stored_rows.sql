{# The stored forecasts or orders of the runs that count. The demo's and real ones never meet. #}
{% macro published_rows(table) -%}
    (
        select *
        from {{ source("shelfcast_history", table) }}
        where is_demo = {{ is_demo() }} and run_id not in (
            select run_id from {{ source("shelfcast_history", "runs") }} where status != 'green'
            union all
            select run_id from {{ ref("shelfcast", "int_premature_runs") }}
        )
    )
{%- endmacro %}


{% macro is_current_kind() -%}
    (measure = '{{ setting("measure") }}' and grain = '{{ setting("grain") }}' and calendar = '{{ calendar_name() }}')
{%- endmacro %}


{# What the run before this one stored for each series. #}
{% macro previous_rows(table) -%}
    (
        select stored.*
        from {{ ref("shelfcast", "int_last_published") }} as previous
        inner join {{ source("shelfcast_history", table) }} as stored using (series_id, run_id)
    )
{%- endmacro %}


{# An acceptance is undone with its run. #}
{% macro acceptances() -%}
    (
        select *
        from {{ source("shelfcast_history", "acceptances") }}
        anti join (select run_id from {{ source("shelfcast_history", "runs") }} where status = 'withdrawn') using (run_id)
    )
{%- endmacro %}
