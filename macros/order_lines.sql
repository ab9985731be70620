{# Today's line for each stock point, with its keys. #}
{% macro order_lines() -%}
    (
        select
            points.* exclude (source_index, is_series, is_warehouse_sales),
            lines.* exclude (series_index, {{ gate_columns() }}),
            order_quantity as exact_order_quantity,
            pack_size as exact_pack_size,
            'Correct that and build again, or accept it: dbt run-operation shelfcast.publish --args "{accept: ['
            || withheld_for || '], series: {series_id: ' || chr(39) || series_id || chr(39) || '}}"' as to_release
        from {{ output_of("orders", "lines") }} as lines
        inner join {{ ref("shelfcast", "int_stock_points") }} as points using (series_index)
    )
{%- endmacro %}


{# The columns of a line that only its purchase order needs. #}
{% macro purchase_columns() -%}
    min_order_value, receipt_count, in_lots, added_units, left_out_units
{%- endmacro %}


{# Those that are stored only for the next run's gate. #}
{% macro gate_columns() -%}
    past_sales, unit_price, given_pack_size, shelf_life_days, asked_service_level, listed_supplier, planned_until,
    is_perishable, list_cost, recipe_usage, largest_part, moved_on
{%- endmacro %}
