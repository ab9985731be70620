from shelfcast.orders import run_replay


def model(dbt, session):
    return run_replay(
        session,
        checked_settings=dbt.ref("shelfcast", "checked_settings"),
        raw_terms=dbt.ref("shelfcast", "raw_terms"),
        stg_sales=dbt.ref("shelfcast", "stg_sales"),
        stg_products=dbt.ref("shelfcast", "stg_products"),
        stg_stores=dbt.ref("shelfcast", "stg_stores"),
        stg_components=dbt.ref("shelfcast", "stg_components"),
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
        int_review_overrides=dbt.ref("shelfcast", "int_review_overrides"),
    )
