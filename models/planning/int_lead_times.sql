{# A record needs this many orders of the last two years, and is kept as this many evenly spaced quantiles. #}
{% set fewest_orders, draws = 6, 32 %}

with stated as (
    select series_index, only_product, supplier, lead_time['length'] as days
    from {{ ref('shelfcast', 'int_stated_terms') }}
    where exists (select 1 from {{ ref('shelfcast', 'stg_receipts') }})
),

-- The lines of one lorry are one piece of evidence.
receipts as (
    select distinct supplier, product_id, ordered_on, days_taken
    from {{ ref('shelfcast', 'stg_receipts') }}
    where
        days_taken between 0 and 3650 and received_on > {{ sales_end() }} - 730
        and received_on <= coalesce({{ as_of_date() }}, received_on)
),

of_products as (
    select
        stated.series_index,
        count(distinct ordered_on) as order_count,
        quantile_disc(days_taken, {{ even_levels(draws) }}) as days
    from stated
    inner join receipts
        on stated.only_product = receipts.product_id and coalesce(stated.supplier = receipts.supplier, true)
    group by stated.series_index
    having order_count >= {{ fewest_orders }}
),

-- A supplier can be quick with one product and slow with another, so its record is of how late it was.
delays as (
    select distinct supplier, ordered_on, days_taken - coalesce(of_product.days, of_supplier.days) as days_late
    from receipts
    inner join (select supplier, median(days) as days from stated group by supplier) as of_supplier using (supplier)
    left join (select only_product, median(days) as days from stated group by only_product) as of_product
        on receipts.product_id = of_product.only_product
),

of_suppliers as (
    select
        supplier,
        count(distinct ordered_on) as order_count,
        quantile_disc(days_late, {{ even_levels(draws) }}) as days_late
    from delays
    group by supplier
    having order_count >= {{ fewest_orders }}
)

select
    stated.series_index,
    coalesce(of_products.order_count, of_suppliers.order_count) as receipt_count,
    coalesce(
        of_products.days, list_transform(days_late, lambda late: greatest(round(stated.days + late), 0)::integer)
    ) as lead_days
from stated
left join of_products using (series_index)
left join of_suppliers using (supplier)
where receipt_count is not null
