{# The measure, added up over sales lines. #}
{% macro measure_total() -%}
    {%- if setting("measure") == "orders" -%}
        count(distinct (sales.order_id, sales.date, sales.store_id))::double
    {%- else -%}
        sum(sales.{{ setting("measure") }})::double
    {%- endif -%}
{%- endmacro %}


{# The sales lines of the whole periods, each with its period_index. #}
{% macro sales_in_periods() -%}
    (
        select sales.*, days.period_index
        from {{ ref("shelfcast", "stg_sales") }} as sales
        inner join {{ ref("shelfcast", "int_days") }} as days on sales.date = days.day
        where days.period_index <= {{ last_period() }}
    )
{%- endmacro %}


{# The stores and products that have sold by the origin. Reading the lines is slow, so there are none unless `is_needed`. #}
{% macro sold_pairs(is_needed) -%}
    select distinct store_id, product_id
    from {{ ref("shelfcast", "stg_sales") }}
    where date <= {{ last_period("period_end") }} and coalesce(units, revenue, 1) > 0 and {{ is_needed }}
{%- endmacro %}


{% macro usual_price() -%}
    {{ "null" if setting("unit_price") is none else setting("unit_price") }}::double
{%- endmacro %}
