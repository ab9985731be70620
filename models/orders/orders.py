from shelfcast.orders import run_orders


def model(dbt, session):
    return run_orders(
        session,
        checked_settings=dbt.ref("shelfcast", "checked_settings"),
        raw_terms=dbt.ref("shelfcast", "raw_terms"),
        stg_products=dbt.ref("shelfcast", "stg_products"),
        stg_stores=dbt.ref("shelfcast", "stg_stores"),
        stg_successors=dbt.ref("shelfcast", "stg_successors"),
        stg_supply_routes=dbt.ref("shelfcast", "stg_supply_routes"),
        int_series=dbt.ref("shelfcast", "int_series"),
        int_nodes=dbt.ref("shelfcast", "int_nodes"),
        int_periods=dbt.ref("shelfcast", "int_periods"),
        int_folds=dbt.ref("shelfcast", "int_folds"),
        int_panel=dbt.ref("shelfcast", "int_panel"),
        int_stock_points=dbt.ref("shelfcast", "int_stock_points"),
        int_series_products=dbt.ref("shelfcast", "int_series_products"),
        int_sales_end=dbt.ref("shelfcast", "int_sales_end"),
        int_sales_faults=dbt.ref("shelfcast", "int_sales_faults"),
        feat_activity=dbt.ref("shelfcast", "feat_activity"),
        feat_openings=dbt.ref("shelfcast", "feat_openings"),
        feat_demand=dbt.ref("shelfcast", "feat_demand"),
        forecast=dbt.ref("shelfcast", "forecast"),
        int_series_facts=dbt.ref("shelfcast", "int_series_facts"),
        stg_sales=dbt.ref("shelfcast", "stg_sales"),
        int_sales_grains=dbt.ref("shelfcast", "int_sales_grains"),
        int_launches=dbt.ref("shelfcast", "int_launches"),
        int_override_shares=dbt.ref("shelfcast", "int_override_shares"),
        int_last_published=dbt.ref("shelfcast", "int_last_published"),
        replay=dbt.ref("shelfcast", "replay"),
    )
