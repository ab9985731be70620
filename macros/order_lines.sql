{# Today's line for each stock point, with its keys. #}
{% macro order_lines() -%}
    (
        select points.* exclude (source_index, is_warehouse_sales), lines.* exclude (series_index)
        from {{ output_of("orders", "lines") }} as lines
        inner join {{ ref("shelfcast", "int_stock_points") }} as points using (series_index)
    )
{%- endmacro %}


{# The columns of a line that only its purchase order needs. #}
{% macro purchase_columns() -%}
    purchase, min_order_value, receipt_count, in_lots, added_units, left_out_units
{%- endmacro %}
