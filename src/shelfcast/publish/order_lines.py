"""Today's orders as one relation, for everything that lists them."""

#: Series and warehouses alike. A line that goes to a supplier has its purchase order's number.
ORDER_LINES = """(
    select lines.*, purchases.order_number,
        round(lines.order_quantity / lines.pack_size) as packs,
        lines.supplied_by is null and lines.order_quantity > 0 as is_bought
    from (
        select *, false as is_warehouse from {fct_order_recommendations}
        union all by name
        select * rename (warehouse_id as store_id), true as is_warehouse from {fct_warehouse_orders}
    ) as lines
    left join {fct_supplier_orders} as purchases
        on lines.supplied_by is null and lines.supplier is not distinct from purchases.supplier
        and lines.store_id is not distinct from purchases.destination
)"""
