{{ config(materialized='replaced_view') }}

-- raw_sales leaves out the columns that no file has, because even empty ones take time to write.
select * from {{ raw_rows('sales') }}

union all by name

select
    {% set texts = ['order_id', 'line_id', 'status', 'unit', 'product_name', 'store_name', 'file', 'fault'] %}
    {% for column in all_keys() + texts %}
        null::varchar as {{ column }},
    {% endfor %}
    {% for column in ['units', 'revenue', 'price', 'line_discount'] %}
        null::double as {{ column }},
    {% endfor %}
    null::date as release_date
where false
