from shelfcast.orders import order_reach


def model(dbt, session):
    return order_reach(
        session,
        checked_settings=dbt.ref("shelfcast", "checked_settings"),
        raw_terms=dbt.ref("shelfcast", "raw_terms"),
        stg_products=dbt.ref("shelfcast", "stg_products"),
        stg_stores=dbt.ref("shelfcast", "stg_stores"),
        stg_components=dbt.ref("shelfcast", "stg_components"),
        stg_successors=dbt.ref("shelfcast", "stg_successors"),
        stg_supply_routes=dbt.ref("shelfcast", "stg_supply_routes"),
    )
