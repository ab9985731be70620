{{ config(materialized='replaced_view') }}

select
    lines.series_id,
    {{ key_columns('lines') }},
    lines.is_warehouse,
    lines.supplier,
    {{ add_periods(last_period('period_start'), 'course.horizon') }} as period_start,
    course.closing_stock,
    round(course.closing_stock * lines.unit_cost, 2) as stock_value,
    course.bought_units,
    round(course.bought_units * lines.unit_cost, 2) as cash_due,
    course.expired_units,
    round(course.expired_units * lines.unit_cost, 2) as write_off
from {{ output_of('orders', 'course') }} as course
inner join {{ order_lines() }} as lines using (series_index)
