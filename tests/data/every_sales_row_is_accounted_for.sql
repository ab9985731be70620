{% call once_built(['fct_sales_reconciliation']) -%}
-- Input = kept + excluded + rejected, in rows and in units. A lookup that multiplied rows would fail it.
with input as (
    select count(*) as row_count, coalesce(sum(try_cast(units as decimal(18, 4))), 0) as units
    from {{ ref('shelfcast', 'stg_sales_rows') }}
    where outcome not in ('notice', 'warning')
),

accounted as (
    select sum(row_count) as row_count, coalesce(sum(units), 0) as units
    from {{ ref('shelfcast', 'fct_sales_reconciliation') }}
)

select *
from input
cross join accounted
where input.row_count != accounted.row_count or abs(input.units - accounted.units) > 0.001 + 1e-12 * abs(input.units)
{% endcall %}
