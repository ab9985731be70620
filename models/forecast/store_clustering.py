from shelfcast.analysis import store_clusters


def model(dbt, session):
    return store_clusters(
        session,
        checked_settings=dbt.ref("shelfcast", "checked_settings"),
        int_store_sales=dbt.ref("shelfcast", "int_store_sales"),
    )
