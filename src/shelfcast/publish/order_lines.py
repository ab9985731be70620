"""Today's orders as one relation, for everything that lists them."""

#: Series and warehouses alike, with their names.
ORDER_LINES = """(
    select *, round(order_quantity / pack_size) as packs, supplied_by is null and order_quantity > 0 as is_bought
    from (
        select *, false as is_warehouse from {fct_order_recommendations}
        union all by name
        select * rename (warehouse_id as store_id), true as is_warehouse from {fct_warehouse_orders}
    )
    join (select series_id, store_name, product_name from {dim_series_groups}) using (series_id)
)"""
